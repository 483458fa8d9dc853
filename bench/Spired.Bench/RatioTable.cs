using System.Diagnostics;

namespace Spired.Bench;

/// <summary>Prints measurements as they come, as the rows of a Markdown table.</summary>
internal sealed class RatioTable
{
    private bool started;

    public int Missed { get; private set; }

    /// <summary>The shortest of several runs, which is the one least disturbed by other work.</summary>
    public static double BestSeconds(int repeats, Action work) => Enumerable.Range(0, repeats).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    public void AtLeast(double wanted, double ratio, string work, string ours, string baseline) =>
        Row(work, ours, baseline, $"{ratio:G3}", $"≥ {wanted}", ratio >= wanted);

    public void AtMost(double wanted, double ratio, string work, string ours, string baseline) =>
        Row(work, ours, baseline, $"{ratio:G3}", $"≤ {wanted}", ratio <= wanted);

    public void Faster(double wanted, string work, double ourSeconds, string baseline, double baselineSeconds) =>
        AtLeast(wanted, baselineSeconds / ourSeconds, work, $"{ourSeconds:G3} s", $"{baseline}, {baselineSeconds:G3} s");

    public void Note(double ratio, string work, string ours, string baseline) => Row(work, ours, baseline, $"{ratio:G3}", "", met: true);

    private void Row(string work, string ours, string baseline, string ratio, string wanted, bool met)
    {
        if (!started)
            Console.WriteLine("| Work | Spired | Against | Ratio | Wanted |\n|---|---|---|---|---|");
        started = true;
        Missed += met ? 0 : 1;
        Console.WriteLine($"| {work} | {ours} | {baseline} | {ratio} | {wanted}{(met ? "" : " **missed**")} |");
    }
}
