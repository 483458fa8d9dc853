using static System.FormattableString;

namespace Spired.Formats;

/// <summary>Says when the played design is worse than the design as made, and finds a raster at which it is not.</summary>
internal sealed class RoundingHarm(DesignExport format, Design design, DesignQuality designed, string path, CancellationToken cancellation)
{
    /// <summary>A design is harmed when the noise in its answer grows by more than this factor.</summary>
    private const double MostGrowth = 1.1;

    /// <summary>A typical noise on one reading, which decides what a design can resolve at all.</summary>
    private const double TypicalNoise = 1e-3;

    /// <summary>A pulse that turns the spins by less gives a signal below that noise, so its loss is no harm.</summary>
    private const double LeastTurns = TypicalNoise / Math.Tau;

    public Warning[] Of(Rendering rendering, DesignQuality played)
    {
        int[] lost = LostShots(rendering.Played);
        double growth = NoiseGrowth(played);
        if (rendering.RasterS is not { } rasterS || (lost.Length == 0 && growth <= MostGrowth))
            return [];
        string harm = double.IsFinite(growth)
            ? Invariant($"the noise in the answer grows by a factor of {growth:0.0#}")
            : "the design no longer determines every grid point";
        if (IsSound(rendering))
        {
            return [new Warning("readings_delayed", $"The readings come later than designed, to let the receiver start, and so {harm}.",
                ("noise_growth", growth))];
        }
        double? works = Raster.RoundValues().Where(finer => finer < rasterS && finer >= format.FinestRasterS).Reverse()
            .Cast<double?>().FirstOrDefault(finer => IsSoundOn(finer!.Value));
        string remedy = works is null
            ? "No finer raster that this format allows mends that, so make a design for this raster, or use longer pulses."
            : $"A raster of {Raster.Text(works.Value)} s works.";
        (string, double)[] figures = [("raster_s", rasterS), .. works is null ? [] : new[] { ("working_raster_s", works.Value) }];
        string cause = $"On a raster of {Raster.Text(rasterS)} s,";
        return lost.Length == 0
            ? [new Warning("rounding_harms", $"{cause} {harm}. {remedy}", [.. figures, ("noise_growth", growth)])]
            : [new Warning("pulse_vanishes", $"{cause} {Vanishing(lost)}. {remedy}", [.. figures, ("shots", lost.Length)])];
    }

    private static string Vanishing(int[] shots) => shots.Length == 1
        ? Invariant($"the pulse of shot {shots[0]} vanishes")
        : Invariant($"the pulses of {shots.Length} shots vanish, the first being shot {shots[0]}");

    private static double Turns(Shot shot) => shot.Segments.Sum(segment => segment.FieldHz * segment.DurationS);

    /// <summary>The shots that are left without any RF, counted from 1.</summary>
    private int[] LostShots(Design played) =>
        [.. Enumerable.Range(1, design.Shots.Length)
            .Where(shot => Turns(design.Shots[shot - 1]) > LeastTurns && Turns(played.Shots[shot - 1]) == 0)];

    private bool IsSoundOn(double rasterS)
    {
        try
        {
            return IsSound((format with { RasterS = rasterS }).Render(design, path));
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Whether the rounding alone is harmless. Where an ADC places the readings, no raster moves them.</summary>
    private bool IsSound(Rendering rendering)
    {
        Design rounded = rendering.Record.Adc is null ? rendering.Played : Raster.WithReadoutOf(design, rendering.Played);
        return LostShots(rounded).Length == 0 && NoiseGrowth(Inspector.Assess(rounded, cancellation: cancellation)) <= MostGrowth;
    }

    /// <summary>
    /// The ratio of the noise gains. An ill-posed design's own gain is set by directions that no experiment resolves, so there it is
    /// summed over the singular values above σ = noise · K, where the error noise/σ is less than a cell's mean mass, 1/K.
    /// </summary>
    private double NoiseGrowth(DesignQuality played)
    {
        if (!designed.IsIllPosed)
            return (played.NoiseGain ?? double.PositiveInfinity) / designed.NoiseGain!.Value;
        double floor = TypicalNoise * design.Problem.Grid.Count;
        int resolved = designed.SingularValues.Count(value => value > floor);
        double Variance(DesignQuality quality) => quality.SingularValues.Take(resolved).Sum(value => 1 / (value * value + floor * floor));
        return resolved == 0 ? 1 : Math.Sqrt(Variance(played) / Variance(designed));
    }
}
