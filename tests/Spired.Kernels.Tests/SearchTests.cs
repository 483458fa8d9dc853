namespace Spired.Kernels.Tests;

public class SearchTests
{
    private static readonly Candidates Pool = new(256, Samples.Limit, 0.3, 0.8);

    public static TheoryData<string> Devices => TestDevices.Names;

    private static Ensemble[] Ensembles => [Samples.Spins(11), Samples.Spins(11, 2, 15)];

    [Theory, MemberData(nameof(Devices))]
    public void Scores_agree_with_the_matrix_exponential(string name)
    {
        using IDevice device = TestDevices.Open(name);
        foreach (Ensemble spins in Ensembles)
        {
            using IEngine engine = device.Load(spins);
            foreach (double[] weights in new[] { Samples.Values(11), Samples.Values(3) })
            {
                var scores = new double[Pool.Count];
                engine.Score(Pool, weights, scores);
                for (int number = 0; number < Pool.Count; number += 17)
                    Near.Equal(BlochReference.Objective(spins, weights, CpuCandidates<Lane128>.At(Pool, number)), scores[number], 1e-10);
            }
        }
    }

    [Theory, MemberData(nameof(Devices))]
    public void The_discriminatory_step_ends_on_a_local_maximum_above_every_candidate(string name)
    {
        using IDevice device = TestDevices.Open(name);
        foreach (Ensemble spins in Ensembles)
        {
            using IEngine engine = device.Load(spins);
            double[] weights = Samples.Values(11), scores = new double[Pool.Count];
            engine.Score(Pool, weights, scores);
            var (pulse, value) = engine.Discriminate(Pool, weights);

            Assert.True(value > scores.Max());
            Assert.InRange(pulse.FieldHz, 0, Pool.Limit.FieldHz);
            Assert.InRange(pulse.DurationS, 0, Pool.Limit.DurationS);
            Near.Equal(BlochReference.Objective(spins, weights, pulse), value, 1e-10);
            foreach (var (hz, s) in new[] { (0.01, 0.0), (-0.01, 0), (0, 1e-5), (0, -1e-5) })
            {
                var nearby =
                    new Pulse(Math.Min(pulse.FieldHz + hz, Pool.Limit.FieldHz), Math.Min(pulse.DurationS + s, Pool.Limit.DurationS));
                Assert.True(BlochReference.Objective(spins, weights, nearby) <= value + 1e-8);
            }
        }
    }

    [Theory, MemberData(nameof(Devices))]
    public void Each_polish_climbs_with_its_own_weights(string name)
    {
        using IDevice device = TestDevices.Open(name);
        Ensemble spins = Samples.Spins(11);
        using IEngine engine = device.Load(spins);
        Pulse[] starts = [.. Enumerable.Range(0, 11).Select(number => CpuCandidates<Lane128>.At(Pool, number))];
        Matrix weights = Samples.Entries(starts.Length, spins.Points);
        Scored[] polished = engine.Polish(starts, weights, Pool.Limit);
        for (int i = 0; i < starts.Length; i++)
        {
            Near.Equal(BlochReference.Objective(spins, weights.Row(i), polished[i].Pulse), polished[i].Value, 1e-10);
            Assert.True(polished[i].Value > BlochReference.Objective(spins, weights.Row(i), starts[i]));
        }
    }

    [Theory, MemberData(nameof(Devices))]
    public void Weights_of_zero_score_zero(string name)
    {
        using IDevice device = TestDevices.Open(name);
        using IEngine engine = device.Load(Samples.Spins(3));
        var (pulse, value) = engine.Discriminate(Pool, new double[3]);
        Assert.Equal(0, value);
        Assert.True(double.IsFinite(pulse.FieldHz + pulse.DurationS));
    }

    [Theory, MemberData(nameof(Devices))]
    public void The_screen_follows_low_rank_changes_of_the_defects(string name)
    {
        using IDevice device = TestDevices.Open(name);
        using IEngine engine = device.Load(Samples.Spins(11));
        Matrix defects = Samples.Entries(9, 11), directions = Samples.Entries(3, 11, seed: 5), mixing = Samples.Entries(3, 7, seed: 6);
        using IDefectScreen screen = engine.OpenScreen(Pool, 9);
        screen.Reset(Samples.Entries(9, 11, seed: 7));
        screen.Reset(defects);
        screen.Update(directions, mixing);
        var best = new Scored[7];
        screen.Best(best);

        Products.Add(1, mixing.Transposed, directions, defects.RowRange(0, 7), Workers.Single);
        var scores = new double[Pool.Count];
        for (int defect = 0; defect < best.Length; defect++)
        {
            engine.Score(Pool, defects.Row(defect), scores);
            Pulse expected = CpuCandidates<Lane128>.At(Pool, Array.IndexOf(scores, scores.Max()));
            Near.Equal([scores.Max(), expected.FieldHz, expected.DurationS],
                [best[defect].Value, best[defect].Pulse.FieldHz, best[defect].Pulse.DurationS], 1e-10);
        }
    }
}
