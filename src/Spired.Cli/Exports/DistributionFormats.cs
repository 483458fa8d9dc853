using Spired.Formats;

namespace Spired.Cli;

/// <summary>A format for a reconstructed distribution.</summary>
/// <param name="Name">The value of --format.</param>
/// <param name="Help">What it writes.</param>
/// <param name="Export">Reads its own flags.</param>
/// <param name="Use">How the other program is given the file.</param>
internal sealed record DistributionFormat(string Name, string Help, Func<Arguments, DistributionExport> Export, string Use)
    : ExportFormat(Name, Help)
{
    public override void Run(Invocation call, string source, string output)
    {
        DistributionExport format = Export(call.Arguments) with { MirrorOffsets = call.Arguments.Get(PulseFormats.MirrorOffsets) };
        var distribution = StoredDistribution.Read(source);
        int rows = format.Write(distribution.Sample, Outputs.CheckFile(output, distribution.Path));
        call.Warn(distribution.Warnings);
        string reference = distribution.NominalHz is not { } nominalHz ? ""
            : $"\nAn RF scale of 1 is {nominalHz} Hz at the nutation's power. Calibrate your pulses to that field.";
        call.Print(
            json =>
            {
                json.WriteString("format", Name);
                json.WriteString("source", distribution.Path);
                json.WriteNumber("rows", rows);
                json.WriteNumberOrNull("nominal_hz", distribution.NominalHz);
                json.WriteString("output", output);
                call.WriteWarnings(json);
            },
            text => text.WriteLine($"Wrote {distribution.Path} to {output}, as {rows} entries.\n{Use}{reference}"));
    }
}

/// <summary>The formats for a reconstructed distribution, and their flags.</summary>
internal static class DistributionFormats
{
    private const string Group = "Distributions";

    private static readonly Setting<int> Count = new("members", Kinds.Count(), "The number of equally weighted members")
    { Group = Group, Default = "16" };

    private static readonly Setting<double> NominalHz = new("nominal-hz", Kinds.Positive("HZ"),
        "The nominal RF field of the pulse that Spinach is to design")
    { Group = Group, Otherwise = "none; spinach needs it" };

    public static DistributionFormat Simpson { get; } = new("simpson", "SIMPSON's averaging file, with the joint distribution",
        _ => new SimpsonAveragingExport(),
        "Name it as averaging_file, declare a shift other than 0 for spin 1, and multiply every RF field by $par(rfs). The shifts "
        + "are the negated offsets, which suits a nucleus of positive gamma such as 1H; --mirror-offsets undoes that.")
    { Extension = ".ave", Settings = [PulseFormats.MirrorOffsets] };

    public static DistributionFormat SimpsonRf { get; } = new("simpson-rf", "SIMPSON's RF profile",
        _ => new SimpsonRfProfileExport(), "Name it as rfprof_file.")
    { Extension = ".rf", Settings = [] };

    public static DistributionFormat Spinach { get; } = new("spinach", "a script that sets the ensemble for Spinach's GRAPE",
        arguments => new SpinachExport(arguments.Get(Count), arguments.Get(NominalHz)),
        "Run it before optimcon. Its comments say how to keep the correlation of RF scale and offset.")
    { Extension = ".m", Settings = [Count, NominalHz, PulseFormats.MirrorOffsets] };

    public static DistributionFormat Members { get; } = new("members", "a table of equally weighted members, for any GRAPE code",
        arguments => new MembersExport(arguments.Get(Count)), "Give each row the same weight.")
    { Settings = [Count, PulseFormats.MirrorOffsets] };
}
