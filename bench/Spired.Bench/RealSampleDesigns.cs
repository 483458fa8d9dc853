namespace Spired.Bench;

/// <summary>Designs for real samples: what they take, and whether the error that they forecast is the error that they get.</summary>
internal static class RealSampleDesigns
{
    private const string Refined = "--segments 4 --noise 1e-3 --refine 3", Large = "--grid 20x20 --tf 32 --delta1 0.2";

    /// <summary>The forecast's prior was fitted to the first three field maps, and to none of the designs below.</summary>
    private const int FirstMap = 101, Maps = 6;

    /// <summary>Whole runs, beside the paper's GRA in NumPy on the larger grid, which is the only outside design program at hand.</summary>
    public static void Speed(Programs programs, RatioTable table)
    {
        double yardstick = programs.Paper($"gra {Large}", 3).Seconds;
        foreach (string job in (string[])[$"{Large} {Refined}", $"--shots 50 {Refined}", $"--shots 24 --readout 24:0.015 {Refined}"])
        {
            Outcome ours = programs.Spired($"design {job} -o design.json", 2);
            table.Note(yardstick / ours.Seconds, $"`design {job}`", $"{ours.Seconds:G3} s",
                $"`paper_numpy.py gra {Large}`, {yardstick:G3} s");
            double most = job.StartsWith(Large, StringComparison.Ordinal) ? 0.5 : 0.3;
            table.AtMost(1, ours.Gigabytes / most, "Its peak memory", $"{ours.Gigabytes:G3} GB", $"{most} GB");
        }
    }

    /// <summary>Each ratio is the larger of the forecast and the mean error over the smaller.</summary>
    public static void Forecast(RatioTable table)
    {
        Problem oblong = PaperUnits.Problem(12, 8, um: 10, tf: 16, delta0: 4 * Math.PI, delta1: 0.2);
        Problem relaxing = new(Problem.Test1.Grid, Problem.Test1.Limits, new Relaxation(1, 0.1));
        DesignOptions refined = new() { Segments = 4, Noise = 1e-3, Refine = 3 };
        (string Name, Problem Problem, DesignOptions Options)[] cases =
        [
            ("`test1 --lab --shots 24`", Problem.Test1, LabChoices.Complete(Problem.Test1, new() { Shots = 24 })),
            ("`test1 --lab`", Problem.Test1, LabChoices.Complete(Problem.Test1, new())),
            ("The first with T2 = 0.1 s", relaxing, LabChoices.Complete(relaxing, new() { Shots = 24 })),
            ("12 × 8, 36 refined shots", oblong, refined with { Shots = 36 }),
            ("The same at a noise of 0.02", oblong, refined with { Shots = 36, Noise = 0.02 }),
            ("12 × 8, GRA", oblong, new() { Method = DesignMethod.Gra, Noise = 1e-3 }),
            ("12 × 8, 60 random shots", oblong, new() { Method = DesignMethod.Random, Shots = 60, Segments = 2, Noise = 3e-3 }),
            ("`test2`, refined", Problem.Test2, refined),
            ("`test3`, OGRA", Problem.Test3, new() { Method = DesignMethod.Ogra, Noise = 1e-3 }),
        ];
        foreach (var (name, problem, options) in cases)
        {
            DesignResult result = Designer.Run(problem, options);
            double forecast = result.Quality.MisplacedMass!.Value, error = MeanError(result.Design, options.Noise!.Value);
            table.AtMost(2, Math.Max(forecast / error, error / forecast), $"Misplaced mass: {name}", $"forecast {forecast:P1}",
                $"{Maps} field maps, {error:P1}");
        }
    }

    private static double MeanError(Design design, double noise) => Enumerable.Range(FirstMap, Maps).Average(seed =>
    {
        Grid grid = design.Problem.Grid;
        Sample sample = Truths.FieldMap(grid, seed);
        Signals signals = Simulator.Run(design, sample, new SimulationOptions { Noise = noise, Seed = seed });
        return sample.OnGrid(grid).TotalVariation(Reconstructor.Run(design, signals, new ReconstructionOptions()).Distribution);
    });
}
