namespace Spired.Formats;

/// <summary>A table of equally weighted members, for a GRAPE code that takes a list of RF scales and offsets.</summary>
/// <param name="Members">Their number.</param>
public sealed record MembersExport(int Members) : DistributionExport
{
    private protected override int Write(Spin[] spins, string path)
    {
        CsvWriter.Write(path, ["alpha", "offset_hz", "probability", "rf_scale"],
            EqualMembers.Of(spins, Members).Select(object?[] (spin) => [spin.Alpha, spin.OffsetHz, spin.Probability, 1 + spin.Alpha]));
        return Members;
    }
}

/// <summary>A MATLAB script that gives Spinach's control structure an ensemble of equally weighted members.</summary>
/// <param name="Members">Their number.</param>
/// <param name="NominalHz">The nominal RF field of the pulse that is to be designed, in Hz.</param>
public sealed record SpinachExport(int Members, double NominalHz) : DistributionExport
{
    private protected override int Write(Spin[] spins, string path)
    {
        InputException.Positive(NominalHz, "The nominal RF field");
        Spin[] members = EqualMembers.Of(spins, Members);
        string Row(Func<Spin, double> value) => string.Join(" ...\n    ", members.Select(value).Select(Number).Chunk(6).Select(
            line => string.Join(' ', line)));
        AtomicFile.WriteText(path, $$"""
            % {{Number(Members)}} equally weighted members of a measured distribution, from Spired {{DesignSummary.ProgramVersion}}.
            rf_scale = [{{Row(spin => 1 + spin.Alpha)}}];
            offset_hz = [{{Row(spin => spin.OffsetHz)}}];

            % Spinach combines every power level with every offset, as if the two were independent. It needs control.off_ops = {Lz}.
            control.pwr_levels = 2*pi*{{Number(NominalHz)}}*rf_scale;
            control.offsets = {offset_hz};

            % To keep their correlation, pair them instead. With H the drift on resonance, and without control.off_ops:
            %   control = rmfield(control, 'offsets');
            %   control.drifts = arrayfun(@(hz) {H + 2*pi*hz*Lz}, offset_hz, 'UniformOutput', false);
            %   control.ens_corrs = {'power_drift'};

            """.ReplaceLineEndings("\n"));
        return Members;
    }
}
