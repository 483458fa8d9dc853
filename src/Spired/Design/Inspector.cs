using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>Says what a design can resolve before it is run.</summary>
public static class Inspector
{
    /// <summary>At this noise gain, noise of 1e-4 leaves an error as large as the distribution itself.</summary>
    private const double IllPosedGain = 1e4;

    private const double Epsilon = 2.220446049250313e-16;

    /// <summary>The design's figures of merit, with the error to expect where the noise on each of x and y is given.</summary>
    /// <exception cref="InputException">The noise is not positive, or the job cannot fit in memory.</exception>
    public static DesignQuality Assess(Design design, double? noise = null, Engine? engine = null, CancellationToken cancellation = default)
    {
        Grid grid = design.Problem.Grid;
        if (noise is not null)
            InputException.Positive(noise.Value, "The noise");
        MemoryBudget.Require((noise is null ? 3 : 6) * 2.0 * design.Readings * grid.Count, 2.0 * design.Readings * grid.Count,
            "Inspecting this design");
        engine ??= Engine.Cpu();

        Matrix response = Response.Of(design, grid, engine);
        double[] singular = SingularValues.Of(response, engine.Workers, cancellation);

        // The usual rank tolerance, and no less than the rounding of a single signal, since A may be all zero.
        double floor = Math.Max(Math.Max(response.Rows, response.Columns) * Epsilon * singular[0], 1e-14);
        int rank = singular.Count(value => value > floor);
        double? gain = rank == grid.Count ? Math.Sqrt(singular.Sum(value => 1 / (value * value))) : null;
        double limit = Math.Sqrt((double)grid.Count / design.Readings);
        return new DesignQuality
        {
            SingularValues = [.. singular],
            Rank = rank,
            ConditionNumber = gain is null ? null : Math.Pow(singular[0] / singular[^1], 2),
            NoiseGain = gain,
            NoiseGainLimit = limit,
            Noise = noise,
            ExpectedError = noise is null ? null : Math.Sqrt(new ExpectedError(grid, refine: 1, noise.Value, engine).Of(response).Value),
            PulseTimeS = design.Shots.Sum(shot => shot.DurationS),
            ReadoutTimeS = design.Shots.Sum(shot => shot.ReadoutS.Max()),
            RfEnergyHz2S = design.Shots.SelectMany(shot => shot.Segments)
                .Sum(segment => segment.FieldHz * segment.FieldHz * segment.DurationS),
            IsIllPosed = !(gain < IllPosedGain),
            AdviceDetails = [.. DesignAdvice.For(design, rank, gain, limit, illPosed: !(gain < IllPosedGain)).Select(text => new Warning("uncoded", text))],
        };
    }
}
