namespace Spired.Bench;

/// <summary>
/// Whole runs of <c>spired design</c> and <c>spired sweep</c> against the paper's algorithms in NumPy, start-up included on both sides.
/// </summary>
internal static class DesignSpeed
{
    private const string WellPosed = "--grid 20x20 --tf 32 --delta1 0.4", Narrow = "--grid 20x20 --tf 32 --delta1 0.2";
    private const string Medium = "--grid 40x40 --tf 64 --delta1 0.4";

    public static void Methods(Programs programs, RatioTable table)
    {
        foreach (var (method, wanted, paperCondition, repeats) in new[] { ("gra", 5, 1e4, 3), ("ogra", 20, 4e7, 1) })
        {
            Outcome ours = Design(programs, $"--method {method} {WellPosed}", 5);
            table.Faster(wanted, $"`design --method {method} {WellPosed}`", ours.Seconds, "`paper_numpy.py`",
                programs.Paper($"{method} {WellPosed}", repeats).Seconds);
            table.AtMost(1, ours["condition_number"] / paperCondition, "Its condition number", $"{ours["condition_number"]:0.0e0}",
                $"the paper's, {paperCondition:0e0}");
        }
        Outcome optimal = Design(programs, $"--method optimal --segments 4 --shots 200 {Narrow}", 3);
        table.Faster(1, $"`design --method optimal --segments 4 {Narrow}`", optimal.Seconds, "`paper_numpy.py gra`",
            programs.Paper($"gra {Narrow}", 3).Seconds);
        table.AtMost(1, optimal["noise_gain"] / 5, "Its noise gain", $"{optimal["noise_gain"]:G3}", "5");
    }

    public static void Tables(Programs programs, RatioTable table)
    {
        double seconds =
            programs.Spired("sweep --method gra,ogra,random -o tables", 1, Path.Combine(Repository.Root, "studies", "paper.toml")).Seconds;
        double one = programs.Paper($"ogra {WellPosed}").Seconds;
        table.AtMost(3, seconds / one, "The paper's 120 designs, by `sweep`", $"{seconds:G3} s", $"one `paper_numpy.py ogra`, {one:G3} s");
    }

    /// <summary>What relaxation and larger grids cost, against the same method at 20 × 20.</summary>
    public static void Scaling(Programs programs, RatioTable table)
    {
        Outcome small = Design(programs, $"--method gra {WellPosed}", 5), smallOgra = Design(programs, $"--method ogra {WellPosed}", 3);
        void Note(string work, string arguments, string baseline, Outcome against)
        {
            double seconds = Design(programs, arguments, 1).Seconds;
            table.Note(seconds / against.Seconds, work, $"{seconds:G3} s", $"{baseline}, {against.Seconds:G3} s");
        }
        Note("GRA at 20 × 20 with T1 = 1 s and T2 = 0.5 s", $"--method gra {WellPosed} --t1-s 1 --t2-s 0.5", "no relaxation", small);
        Note("GRA at 40 × 40, t_f = 64", $"--method gra {Medium}", "20 × 20", small);
        Note("OGRA at 40 × 40, t_f = 64", $"--method ogra {Medium}", "20 × 20", smallOgra);

        Outcome large = Design(programs, "--method gra --grid 64x64 --tf 128 --delta1 0.4", 1);
        double cubed = small.Seconds * Math.Pow(4096 / 400.0, 3);
        table.AtMost(1, large.Seconds / cubed, "GRA at 64 × 64, t_f = 128", $"{large.Seconds:G3} s", $"20 × 20 scaled by K³, {cubed:G3} s");
        table.AtMost(1, large.Gigabytes / 1.5, "Its peak memory", $"{large.Gigabytes:G3} GB", "1.5 GB");
    }

    private static Outcome Design(Programs programs, string arguments, int repeats) =>
        programs.Spired($"design {arguments} -o design.json", repeats);
}
