namespace Spired;

/// <summary>The time of a batch while it holds its device, and then on the host alone, for its figures of merit and its files.</summary>
internal readonly record struct BatchTime(double DeviceS, double HostS)
{
    public double TotalS => DeviceS + HostS;

    /// <summary>The time of these batches in a study, where the device works on each while the host finishes the one before.</summary>
    public static double OfStudy(IEnumerable<BatchTime> batches)
    {
        double seconds = 0, unfinishedS = 0;
        foreach (BatchTime batch in batches)
            (seconds, unfinishedS) = (seconds + Math.Max(batch.DeviceS, unfinishedS), batch.HostS);
        return seconds + unfinishedS;
    }
}
