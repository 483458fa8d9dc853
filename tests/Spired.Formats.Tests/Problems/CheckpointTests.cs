namespace Spired.Formats.Tests;

public sealed class CheckpointTests : IDisposable
{
    private static readonly Problem Small = PaperUnits.Problem(4, 3, um: 10, tf: 16, delta0: 12, delta1: 0.2);
    private static readonly double[][] Steps = [[1, -2.5], [], [double.Epsilon, 4, 5]];

    private readonly Scratch scratch = new();

    private string Stored => scratch["d.json.checkpoint"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(DesignMethod.Gra)]
    [InlineData(DesignMethod.Ogra)]
    [InlineData(DesignMethod.Optimal)]
    public void A_design_cut_off_anywhere_resumes_to_the_same_shots(DesignMethod method)
    {
        var options = new DesignOptions { Method = method };
        (Segment[] Shots, int Replayed) Run()
        {
            using DesignCheckpoint checkpoint = Open(Small, options);
            return ([.. Designer.Run(Small, options with { Journal = checkpoint }).Design.Shots.SelectMany(shot => shot.Segments)],
                checkpoint.Recorded.Count);
        }
        Segment[] straight = Run().Shots;
        byte[] whole = File.ReadAllBytes(Stored);
        for (int quarter = 1; quarter <= 4; quarter++)
        {
            File.WriteAllBytes(Stored, whole[..(whole.Length * quarter / 4)]);
            var (shots, replayed) = Run();
            Assert.Equal(straight, shots);
            Assert.Equal(whole, File.ReadAllBytes(Stored));
            Assert.True(quarter < 4 || replayed > 0);
        }
    }

    [Fact]
    public void A_torn_or_damaged_file_gives_only_its_sound_leading_steps()
    {
        byte[] whole = Save(Small, new());
        const int Header = 26, First = Header + 28, Second = First + 12;
        for (int place = 0; place < whole.Length; place++)
        {
            byte[] damaged = [.. whole];
            damaged[place] ^= 0x40;
            foreach (byte[] bytes in (byte[][])[whole[..place], damaged])
            {
                File.WriteAllBytes(Stored, bytes);
                using DesignCheckpoint checkpoint = Open(Small, new());
                Assert.Equal(Steps[..(place < First ? 0 : place < Second ? 1 : 2)], checkpoint.Recorded);
            }
        }
    }

    [Fact]
    public void No_job_replays_the_steps_of_another()
    {
        static DesignOptions WithBasis(double value) => new() { Greedy = new() { Basis = Basis.From([Enumerable.Repeat(value, 12)]) } };
        static DesignOptions Extending(double uxHz) => new() { Extend = new Design(Small, [new Shot([new Segment(uxHz, 0, 0.1)])]) };
        (Problem Problem, DesignOptions Options, string Backend)[] jobs =
        [
            (Small, new(), "cpu"), (Small, new(), "cuda"), (Problem.Test1, new(), "cpu"), (Problem.Test2, new(), "cpu"),
            (new Problem(Small.Grid, Small.Limits, new Relaxation(1, 1)), new(), "cpu"),
            (Small, new() { Seed = 2 }, "cpu"), (Small, new() { Readout = new(2, 0.1) }, "cpu"),
            (Small, new() { Greedy = new() { Tol2 = Math.BitIncrement(1e-4) } }, "cpu"),
            (Small, WithBasis(1), "cpu"), (Small, WithBasis(2), "cpu"), (Small, Extending(1), "cpu"), (Small, Extending(2), "cpu"),
        ];
        foreach (var saved in jobs)
        {
            Save(saved.Problem, saved.Options, saved.Backend);
            foreach (var job in jobs)
            {
                using DesignCheckpoint checkpoint = Open(job.Problem, job.Options, job.Backend);
                Assert.Equal(job == saved ? Steps : [], checkpoint.Recorded);
            }
        }
    }

    [Fact]
    public void A_short_design_leaves_no_file()
    {
        using (var checkpoint = new DesignCheckpoint(scratch["new/d.json"], Small, new(), "cpu", TimeSpan.FromDays(1)))
            checkpoint.Append([1]);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void A_users_file_of_the_same_name_is_left_alone()
    {
        File.WriteAllText(Stored, "my notes");
        using (DesignCheckpoint checkpoint = Open(Small, new()))
        {
            checkpoint.Append([1]);
            checkpoint.Complete();
        }
        Assert.Equal("my notes", File.ReadAllText(Stored));
    }

    private DesignCheckpoint Open(Problem problem, DesignOptions options, string backend = "cpu") =>
        new(scratch["d.json"], problem, options, backend, TimeSpan.Zero);

    private byte[] Save(Problem problem, DesignOptions options, string backend = "cpu")
    {
        using (DesignCheckpoint checkpoint = Open(problem, options, backend))
            Array.ForEach(Steps, checkpoint.Append);
        return File.ReadAllBytes(Stored);
    }
}
