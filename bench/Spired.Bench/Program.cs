using Spired.Bench;

using var programs = new Programs();
var table = new RatioTable();
Dictionary<string, Action> parts = new()
{
    ["kernel"] = () => KernelSpeed.Objective(programs, table),
    ["gram"] = () => KernelSpeed.Gram(programs, table),
    ["design"] = () => DesignSpeed.Methods(programs, table),
    ["tables"] = () => DesignSpeed.Tables(programs, table),
    ["scaling"] = () => DesignSpeed.Scaling(programs, table),
    ["reconstruct"] = () => ReconstructionSpeed.Run(programs, table),
    ["real-samples"] = () => RealSampleDesigns.Speed(programs, table),
    ["forecast"] = () => RealSampleDesigns.Forecast(table),
    ["numerics"] = () => NumericsSpeed.Run(table),
    ["gpu-host"] = () => GpuEstimate.Host(table),
    ["gpu-estimate"] = () => GpuEstimate.Study(table),
};
if (args is ["accuracy"])
{
    Accuracy.Run(Console.Out);
    return 0;
}
if (args is ["instrument", .. { Length: <= 1 } rest] && int.TryParse(rest.FirstOrDefault("30"), out int maps) && maps > 0)
{
    AccuracyOfInstrument.Run(Console.Out, maps);
    return 0;
}
if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is string unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Name any of {string.Join(", ", parts.Keys)}, "
        + "or none to run them all. 'accuracy' or 'instrument [MAPS]', alone, measures the reconstruction's errors.");
    return 2;
}
foreach (string name in args.Length > 0 ? args : [.. parts.Keys])
    parts[name]();
Console.WriteLine($"\n{table.Missed} missed.");
return table.Missed == 0 ? 0 : 1;
