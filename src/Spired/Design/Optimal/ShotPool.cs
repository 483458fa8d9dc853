using Spired.Kernels;

namespace Spired;

/// <summary>
/// Random shots for an optimal design to start from. They are picked on the host with every back end, since computing their
/// response there costs less than fetching it would.
/// </summary>
internal sealed class ShotPool(DesignJob job, ShotPlan plan, ShotSpace space, Criterion criterion)
{
    /// <summary>The rows of the response that are made and whitened at a time, so that only the whitened ones are held.</summary>
    private const int RowsAtOnce = 256;

    private readonly int size = (int)Effort.PoolSize(job.Problem, job.Options, plan.NewShots);

    /// <summary>Room for the whitened response of the known shots, the kept ones and the pool, which every round uses.</summary>
    private Matrix? room;

    /// <summary>The variables of the kept shots, and of enough from this round's pool to fill the plan.</summary>
    public double[] Refill(double[] kept, int round) => job.Step(() =>
    {
        int keptShots = kept.Length / space.VariablesPerShot;
        double[][] pool = Draw(round);
        Matrix whitened = Whiten([.. kept.Chunk(space.VariablesPerShot), .. pool]);
        Action<int> observe = round == 0 ? done => job.Report("Picking shots", done, plan.NewShots) : _ => job.ThrowIfCancelled();
        List<int> picked = ShotSelection.Pick(
            whitened, plan.KnownRows + keptShots * space.RowsPerShot, space.RowsPerShot, plan.NewShots - keptShots, job.Workers, observe);
        return [.. kept, .. picked.SelectMany(shot => pool[shot])];
    });

    private double[][] Draw(int round)
    {
        var random = new SeededRandom(job.Options.Seed, round);
        return [.. Enumerable.Range(0, size).Select(_ => RandomShot.Draw(job.Problem, space, random))];
    }

    /// <summary>The whitened response of the known shots and then of these.</summary>
    private Matrix Whiten(double[][] shots)
    {
        using IEngine kernels = Simd.Native.Load(plan.Spins(criterion.Nodes), job.Workers);
        int points = criterion.Nodes.Count, shotsAtOnce = Math.Max(1, RowsAtOnce / space.RowsPerShot), done = 0;
        room ??= new Matrix(plan.Rows + size * space.RowsPerShot, points);
        var response = new Matrix(Math.Max(plan.KnownRows, shotsAtOnce * space.RowsPerShot), points);
        IEnumerable<ShotBatch> batches = shots.Chunk(shotsAtOnce).Select(chunk => space.Batch([.. chunk.SelectMany(shot => shot)]));
        foreach (ShotBatch batch in batches.Prepend(Response.Batch(plan.Known)))
        {
            job.ThrowIfCancelled();
            kernels.Respond(batch, response.RowRange(0, batch.Rows));
            criterion.Whiten(response.RowRange(0, batch.Rows), room.Value.RowRange(done, batch.Rows), job.Workers);
            done += batch.Rows;
        }
        return room.Value.RowRange(0, done);
    }
}
