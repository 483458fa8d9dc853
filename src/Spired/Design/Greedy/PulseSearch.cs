using Spired.Kernels;

namespace Spired;

/// <summary>The constant pulses that GRA and OGRA search among, and those they have taken.</summary>
internal sealed class PulseSearch(DesignJob job) : IDisposable
{
    private readonly List<Shot> shots = [];

    public IEngine Kernels { get; } = job.Engine.Device.Load(Response.Spins(job.Problem.Grid, job.Problem.Relaxation));

    public Pulse Limit { get; } = new(job.Problem.Limits.MaxFieldHz, job.Problem.Limits.MaxDurationS);

    public IReadOnlyList<Shot> Shots => shots;

    /// <summary>The objective's local maxima grow in number with the grid that the pulses must resolve.</summary>
    public static int CandidateCount(int points) => Math.Clamp(2 * points, 2048, 8192) / Candidates.Granule * Candidates.Granule;

    /// <summary>A set of candidates that depends on the seed and the step alone.</summary>
    public Candidates CandidatesFor(int step)
    {
        var random = new SeededRandom(job.Options.Seed, step);
        return new Candidates(CandidateCount(job.Problem.Grid.Count), Limit, random.Uniform(), random.Uniform());
    }

    /// <summary>Takes a pulse into the design, and returns the two rows that it adds to the response matrix.</summary>
    public Matrix Take(Pulse pulse)
    {
        // Phase only turns the signal, so a box is used along its diagonal, where it allows the strongest field.
        PulseLimits limits = job.Problem.Limits;
        double uxHz = limits.MaxAmplitudeHz * (pulse.FieldHz / Limit.FieldHz);
        var shot = new Shot([new Segment(uxHz, limits.Bound == AmplitudeBound.Box ? uxHz : 0, pulse.DurationS)]);

        // Rounding now lets the later pulses make up for it.
        shots.Add(job.Options.RasterS is double rasterS ? Raster.Round(new Design(job.Problem, [shot]), rasterS).Shots[0] : shot);
        var rows = new Matrix(2, job.Problem.Grid.Count);
        Kernels.Respond(Response.Batch([shots[^1]]), rows);
        return rows;
    }

    public void Dispose() => Kernels.Dispose();
}
