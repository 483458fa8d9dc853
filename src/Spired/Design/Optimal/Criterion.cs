using Spired.Kernels;

namespace Spired;

/// <summary>
/// What an optimal design minimizes. Without a noise level it is trace(W⁻¹), the squared noise gain. With one it is the expected
/// squared error of the cells' masses under a <see cref="SmoothPrior"/>, for spins on the grid points and, if refined, also for
/// spins anywhere in their cells. The latter alone would leave W as good as singular, and the former costs it next to nothing.
/// </summary>
internal sealed class Criterion : IDisposable
{
    /// <summary>Least squares knows no prior, which is the limit of a very wide one.</summary>
    private const double PriorOverNoise = 1e6;

    private readonly ShotPlan plan;
    private readonly SeenPrior? finest;
    private readonly List<IErrorTerm> terms = [];

    public Criterion(ShotPlan plan, double? noise, int refine, Engine engine)
    {
        this.plan = plan;
        if (noise is not double sigma)
        {
            terms.Add(new ErrorOverPoints(plan, prior: null, noise: 1, engine.Device, engine.Workers));
            return;
        }
        foreach (int parts in new[] { 1, refine }.Distinct())
        {
            var prior = new SmoothPrior(plan.Problem.Grid, parts);
            finest = new SeenPrior(prior, plan, sigma);
            terms.Add(Cheaper(plan, finest, engine.Device, engine.Workers));
        }
    }

    /// <summary>The points whose response <see cref="Whiten"/> takes.</summary>
    public Grid Nodes => finest?.Nodes ?? plan.Problem.Grid;

    /// <summary>The expected squared error that a design leaves under a prior.</summary>
    public static double ExpectedSquaredError(Design design, SmoothPrior prior, double noise, Workers workers)
    {
        using IErrorTerm term = OnHost(design, prior, noise, workers);
        return term.Of(ShotPlan.NoShots).Value;
    }

    /// <summary>The same for each cell.</summary>
    public static double[] CellVariances(Design design, SmoothPrior prior, double noise, Workers workers)
    {
        using IErrorTerm term = OnHost(design, prior, noise, workers);
        term.Of(ShotPlan.NoShots);
        return term.CellVariances();
    }

    public SquaredError Of(ShotBatch shots)
    {
        SquaredError[] errors = [.. terms.Select(term => term.Of(shots))];
        double[] Gradient()
        {
            var sum = new double[shots.Controls.Length];
            foreach (SquaredError error in errors)
                Vectors.AddScaled(sum, 1, error.Gradient());
            return sum;
        }
        return new SquaredError(errors.Sum(error => error.Value), Gradient);
    }

    /// <summary>Turns a response into that to unknowns of unit variance, in units of the noise.</summary>
    public void Whiten(Matrix response, Matrix whitened, Workers workers)
    {
        if (finest is not null)
        {
            Products.Kronecker(1, response, finest.Whitening.Slow, finest.Whitening.Fast, whitened, add: false, workers);
            return;
        }
        response.CopyTo(whitened);
        for (int row = 0; row < whitened.Rows; row++)
            Vectors.Scale(whitened.Row(row), PriorOverNoise);
    }

    public void Dispose() => terms.ForEach(term => term.Dispose());

    /// <summary>An error that is taken only once is not worth a device's transfers.</summary>
    private static IErrorTerm OnHost(Design design, SmoothPrior prior, double noise, Workers workers)
    {
        ShotPlan plan = ShotPlan.Of(design);
        return Cheaper(plan, new SeenPrior(prior, plan, noise), new CpuDevice(Simd.Native, workers), workers);
    }

    /// <summary>Where the signals outnumber the points, only the form over the points keeps a tiny error's digits.</summary>
    private static IErrorTerm Cheaper(ShotPlan plan, SeenPrior seen, IDevice device, Workers workers)
    {
        int points = seen.Prior.Fine.Count;
        return plan.Rows >= points || ErrorOverPoints.Flops(plan, points) < ErrorOverSignals.Flops(plan, seen.Nodes.Count)
            ? new ErrorOverPoints(plan, seen.Prior, seen.Noise, device, workers)
            : new ErrorOverSignals(plan, seen, device, workers);
    }
}
