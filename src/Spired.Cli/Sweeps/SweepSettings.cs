namespace Spired.Cli;

/// <summary>The settings of a sweep: those of a design, of which some take lists, and those of a cluster.</summary>
internal static class SweepSettings
{
    private const string Cluster = "Shards and Slurm";

    public static readonly Setting<DesignMethod[]> Methods = DesignSettings.Method.List() with { Default = "gra,ogra" };

    public static readonly Setting<string> Output = CommonSettings.Output(
        "DIR", "The study's folder. If it holds this study, the study resumes", "spired-sweep");

    public static readonly Setting<Shard> Shard = new("shard", new ValueKind<Shard>("I/N", ReadShard),
        "Run only part I of N, from 1. The parts share the folder, and the last to finish writes the results")
    { Group = Cluster, Default = "1/1", Otherwise = "the whole study" };

    public static readonly Setting<bool> Merge = new("merge", Kinds.Switch,
        "Design nothing: write the results and the report from what the folder holds, and name the cells that it lacks")
    { Group = Cluster };

    public static readonly Setting<bool> Slurm = new("slurm", Kinds.Switch,
        "Submit the unfinished shards as a Slurm job array, with a merge that depends on it")
    { Group = Cluster };

    public static readonly Setting<int> Shards = new("shards", Kinds.Count(), "The tasks of the job array, at most one per cell")
    { Group = Cluster, Default = "16", KnownAs = ["tasks", "array"] };

    public static readonly Setting<string> Partition = Passed("partition", "NAME", "Slurm's partition");

    public static readonly Setting<string> Gpus = Passed(
        "gpus", "[TYPE:]N", "GPUs for each task, as Slurm's --gres=gpu:[TYPE:]N") with
    { KnownAs = ["gres"] };

    public static readonly Setting<string> Time = Passed("time", "LIMIT", "Time limit of each task, in minutes or as [DAYS-]HH:MM:SS");

    public static readonly Setting<string> Account = Passed("account", "NAME", "Slurm's account");

    public static readonly Setting<string> Memory = Passed("mem", "SIZE", "Memory for each task, such as 8G");

    /// <summary>The settings, other than the method, of which a study takes every combination.</summary>
    public static IReadOnlyList<Setting> Axes { get; } =
    [
        ProblemSettings.Grid.List(), ProblemSettings.MaxAmplitudeHz.List(), ProblemSettings.MaxDurationS.List(),
        ProblemSettings.Delta1.List(), ProblemSettings.Um.List(), ProblemSettings.Tf.List(),
        DesignSettings.Shots.List("Shots of the optimal and random designs. In a study of GRA and OGRA alone, their upper limit"),
        DesignSettings.Segments.List(), CommonSettings.Seed.List(),
    ];

    /// <summary>What says which designs a study holds.</summary>
    public static IReadOnlyList<Setting> Defining { get; } =
    [
        .. ProblemSettings.All.Select(ListIfAxis), Methods, DesignSettings.Noise,
        .. DesignSettings.Shape.Where(setting => setting != DesignSettings.Extend).Select(ListIfAxis),
        DesignSettings.BasisVariable, CommonSettings.Order, ListIfAxis(CommonSettings.Seed),
    ];

    /// <summary>
    /// The ways to run other than the whole study here. Only a flag can ask for one, or each task would submit another array.
    /// </summary>
    public static IReadOnlyList<Setting> Modes { get; } = [Shard, Merge, Slurm];

    public static IReadOnlyList<Setting> ForSlurm { get; } = [Shards, Partition, Gpus, Time, Account, Memory];

    /// <summary>The words after "spired sweep" that run the whole study, wherever these arguments would run it.</summary>
    public static List<string> StudyWords(Arguments arguments)
    {
        List<string> words = [.. arguments.Operands.Select(operand => operand.StartsWith('-') ? $"./{operand}" : operand)];
        foreach (Setting setting in arguments.Verb.Settings.Except([.. Modes, .. ForSlurm, .. CommonSettings.Printed]))
        {
            if (arguments.Flags.Find(setting) is { } given)
                words.Add($"{setting.Flag}={given.Text}");
        }
        return words;
    }

    private static Setting ListIfAxis(Setting setting) => Axes.FirstOrDefault(axis => axis.Name == setting.Name) ?? setting;

    private static Setting<string> Passed(string name, string hint, string help) =>
        new(name, Kinds.Text(hint), help) { Group = Cluster, Otherwise = "the cluster's" };

    private static Shard ReadShard(string text) =>
        Array.ConvertAll(text.Split('/'), Kinds.Count(least: 0).Read.Invoke) is [>= 1 and var number, var count] && number <= count
            ? new Shard(number, count)
            : throw new InputException("is not a shard. Give part I of N with I from 1 to N, such as 2/8.");
}
