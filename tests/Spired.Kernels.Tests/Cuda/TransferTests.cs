namespace Spired.Kernels.Tests;

public sealed class TransferTests : IDisposable
{
    public void Dispose() => MockCuda.DuringCopy = null;

    [Fact]
    public void Arrays_stay_in_place_while_the_driver_copies_them()
    {
        using IDevice device = TestDevices.Open("mock-cuda");
        MockCuda.DuringCopy = () => GC.Collect(1, GCCollectionMode.Forced, blocking: true, compacting: true);
        for (int points = 2; points < 10; points++)
        {
            Matrix rows = Samples.Entries(3, points), gram = new(points, points);
            device.AccumulateGram(rows, gram);
            gram.MirrorUpper();
            Near.Equal(Products.Of(rows.Transposed, rows, Workers.Single).Flat(), gram.Flat(), 1e-14);
        }
    }
}
