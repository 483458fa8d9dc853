using MathNet.Numerics.LinearAlgebra;

namespace Spired.Kernels.Tests;

public class SearchTests
{
    public static TheoryData<string> Devices => TestDevices.Names;

    public static TheoryData<int> Widths => [512, 256, 128];

    [Theory, MemberData(nameof(Widths))]
    public void The_recurrence_along_lines_agrees_with_the_matrix_exponential(int bits)
    {
        // Among them are spins that barely move, that never regrow, and that have all but settled within one step.
        foreach (var (limit, rate1, rate2) in new[] { (Samples.Limit, 0, 0), (Samples.Limit, 2, 15), (new Pulse(0.01, 0.1), 0, 0),
            (new Pulse(0.01, 0.1), 0, 1e-3), (new Pulse(225, 2), 300, 1000.0) })
        {
            Ensemble spins = Samples.Spins(19, rate1, rate2);
            var candidates = new Candidates(8, limit, 0.3, 0.8);
            var weighted = new WeightedSpins(19);
            spins.Scale.CopyTo(weighted.Scale);
            spins.OffsetHz.CopyTo(weighted.OffsetHz);
            Samples.Values(19).CopyTo(weighted.Weights);
            var signals = new double[2 * candidates.Count];
            Simd.OfWidth(bits).Search(spins, limit).Signals(candidates, weighted, signals, Workers.Single);
            for (int number = candidates.Count - 1; number >= 0; number -= 51)
            {
                Assert.InRange(candidates.At(number).DurationS, 0, limit.DurationS);
                Near.Equal(Math.Sqrt(BlochReference.Objective(spins, Samples.Values(19), candidates.At(number))),
                    double.Hypot(signals[number], signals[candidates.Count + number]), 1e-11);
            }
        }
    }

    [Theory, MemberData(nameof(Devices))]
    public void Every_step_of_GRA_and_OGRA_agrees_with_a_fit_from_scratch(string name)
    {
        using IDevice device = TestDevices.Open(name);
        Ensemble turning = Samples.Spins(7), relaxing = Samples.Spins(5, 2, 15);
        GreedyCell[] cells =
        [
            Samples.Cell(isOrdered: true, relaxing), Samples.Cell(isOrdered: true, turning, Samples.Entries(4, 7)),
            Samples.Cell(isOrdered: false, turning), Samples.Cell(isOrdered: false, relaxing, Samples.Entries(5, 5)),
        ];
        foreach (GreedyCell cell in cells)
            AssertFollowsReference(cell, GreedyProbes.Run(device, cell));
    }

    [Theory, MemberData(nameof(Devices))]
    public void The_screen_keeps_up_where_many_elements_are_chosen_between_two_pulses(string name)
    {
        // Heavy damping leaves every fit a residual, so that a pulse serves more than two elements.
        using IDevice device = TestDevices.Open(name);
        GreedyCell cell = Samples.Cell(isOrdered: false, Samples.Spins(11));
        cell = cell with { Shape = cell.Shape with { RefreshPeriod = 64 }, Rules = cell.Rules with { TolSvd = 3, Tol2 = 0.08 } };
        GreedyStep[] steps = GreedyProbes.Run(device, cell);
        Assert.Contains(steps.SkipWhile(step => step.HasPulse || !step.UpdatesScreen), step => step.HasPulse);
        AssertFollowsReference(cell, steps);
    }

    [Theory, MemberData(nameof(Devices))]
    public void A_function_of_zeros_scores_zero(string name)
    {
        using IDevice device = TestDevices.Open(name);
        GreedyStep step = GreedyProbes.Run(device, Samples.Cell(isOrdered: true, Samples.Spins(3), new Matrix(1, 3)))[0];
        Assert.Equal(0, step.Value);
        Assert.True(double.IsFinite(step.FieldHz + step.DurationS));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void The_CPU_takes_the_same_steps_at_any_width_and_thread_count(bool isOrdered)
    {
        GreedyCell cell = Samples.Cell(isOrdered, Samples.Spins(isOrdered ? 530 : 130));
        GreedyStep[] expected = GreedyProbes.Run(TestDevices.Cpu(256, threads: 1), cell);
        Assert.Equal(expected, GreedyProbes.Run(TestDevices.Cpu(512, threads: 2), cell));
        Assert.Equal(expected, GreedyProbes.Run(TestDevices.Cpu(128, threads: 5), cell));
    }

    private static void AssertFollowsReference(GreedyCell cell, GreedyStep[] steps)
    {
        var reference = new GreedyReference(cell);
        Candidates candidates = cell.CandidatesFor(0);
        Matrix<double>[] pool = [.. Enumerable.Range(0, candidates.Count).Select(i => reference.Response(candidates.At(i)))];
        int unfinished = 0;
        foreach (var (k, step) in steps.Index())
        {
            int contenders = cell.Shape.IsOrdered ? 1 : cell.Shape.Elements - k;
            Vector<double>[] defects = [.. Enumerable.Range(k, contenders).Select(reference.Defect)];
            double Best(Matrix<double> response) => defects.Max(defect => Math.Pow((response * defect).L2Norm(), 2));
            double At(Pulse pulse) => Math.Pow((reference.Response(pulse) * defects[step.Position - k]).L2Norm(), 2);

            Assert.Equal(cell.Shape.IsOrdered || Best(reference.SoFar) <= cell.Rules.Tol2, step.HasPulse);
            Near.Equal(1, step.Value / (step.HasPulse ? At(step.Pulse) : Best(reference.SoFar)), 1e-8);
            if (step.HasPulse)
            {
                Near.Equal(1, step.Screened / pool.Max(Best), 1e-8);
                Assert.True(!cell.Shape.IsOrdered || step.Value > step.Screened);
                unfinished += Around(step.Pulse, cell.Rules.Limit).Max(At) > (1 + 1e-6) * step.Value ? 1 : 0;
            }
            reference.Follow(step);
        }

        // The rest are local maxima. A climb along a long ridge may run out of evaluations first.
        Assert.InRange(unfinished, 0, 1);
    }

    private static IEnumerable<Pulse> Around(Pulse pulse, Pulse limit)
    {
        Assert.InRange(pulse.FieldHz, 0, limit.FieldHz);
        Assert.InRange(pulse.DurationS, 0, limit.DurationS);
        foreach (var (hz, s) in new[] { (0.01, 0.0), (-0.01, 0), (0, 1e-5), (0, -1e-5) })
            yield return new Pulse(Math.Min(pulse.FieldHz + hz, limit.FieldHz), Math.Min(pulse.DurationS + s, limit.DurationS));
    }
}
