using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>Refuses a design job that makes no sense or cannot fit in memory.</summary>
internal static class DesignChecks
{
    private const int MaxSegments = 1000, MaxRefine = 8;

    public static void Run(Problem problem, DesignOptions options)
    {
        InputException.ThrowIf(!Enum.IsDefined(options.Method), $"The method must be gra, ogra, random or optimal, not {options.Method}.");
        CheckValues(problem, options);
        CheckMethod(options);
        var (doubles, largest) = Memory(problem, options);
        MemoryBudget.Require(doubles, largest, "This design");
        if (options.IsGreedy)
            CheckBasis(problem.Grid.Count, options);
    }

    private static void CheckValues(Problem problem, DesignOptions options)
    {
        InputException.ThrowIf(options.Shots < 1, $"The number of shots must be at least 1, not {options.Shots}.");
        InputException.ThrowIf(options.Iterations < 1, $"The number of iterations must be at least 1, not {options.Iterations}.");
        InputException.ThrowIf(options.Segments is < 1 or > MaxSegments,
            $"The number of segments must be from 1 to {MaxSegments}, not {options.Segments}.");
        InputException.ThrowIf(options.Refine is < 1 or > MaxRefine, $"Refine must be from 1 to {MaxRefine}, not {options.Refine}.");
        if (options.Readout is var (count, dwellS))
        {
            InputException.ThrowIf(count < 1, $"The readout needs at least one reading, not {count}.");
            _ = count > 1
                ? InputException.Positive(dwellS, "The readout's dwell time")
                : InputException.NotNegative(dwellS, "The readout's dwell time");
            problem.CheckRotation(0, count * dwellS, "The readout");
        }
        if (options.Noise is double noise)
            InputException.Positive(noise, "The noise");
        if (options.TargetError is double target)
            InputException.Positive(target, "The target error");
        if (options.RasterS is double rasterS)
        {
            InputException.Positive(rasterS, "The raster time");
            InputException.ThrowIf(rasterS * options.Segments > problem.Limits.MaxDurationS,
                $"A raster of {rasterS} s leaves no room for {options.Segments} segment(s) in a pulse of at most {problem.Limits.MaxDurationS} s.");
        }
        InputException.NotNegative(options.Greedy.Tol1, "tol1");
        InputException.NotNegative(options.Greedy.Tol2, "tol2");
        InputException.Positive(options.Greedy.TolSvd, "tol_svd");
        InputException.ThrowIf(!Enum.IsDefined(options.Greedy.Fit), $"The fitting step must be qr or svd, not {options.Greedy.Fit}.");
    }

    private static void CheckMethod(DesignOptions options)
    {
        InputException.ThrowIf(options.IsGreedy && (options.Segments > 1 || options.Readings > 1),
            $"GRA and OGRA keep the paper's single constant pulse with one reading. Segments and a readout need the optimal or random method.");
        InputException.ThrowIf(options.Method != DesignMethod.Optimal
            && (options.TargetError is not null || options.Extend is not null || options.Refine > 1),
            $"A target error, a design to extend and a refined grid need the optimal method.");
        InputException.ThrowIf(options.Noise is null && options.TargetError is not null,
            $"A target error needs the noise level that it is to be reached at.");
        InputException.ThrowIf(options.Noise is null && options.Refine > 1, $"Designing for a refined grid needs the noise level.");
        InputException.ThrowIf(options.Method == DesignMethod.Random && options.Iterations is not null,
            $"A random design takes no iterations.");
        InputException.ThrowIf(!options.IsGreedy && options.Greedy != new GreedyOptions(),
            $"The basis, the fitting step, orthonormalization and the tolerances are settings of GRA and OGRA only.");
    }

    /// <summary>The doubles that the design holds at its peak, and those of its largest array.</summary>
    public static (double Doubles, double Largest) Memory(Problem problem, DesignOptions options)
    {
        double points = problem.Grid.Count, elements = options.Greedy.Basis.Count(problem.Grid.Count);
        double shots = options.Method switch
        {
            DesignMethod.Optimal => Optimal.MostShots(problem, options),
            DesignMethod.Random => options.Shots ?? points,
            _ => Math.Min(options.Shots ?? points, points),
        };
        double rows = 2 * (shots * options.Readings + (options.Extend?.Readings ?? 0));
        double columns = problem.Grid.Refine(options.Refine, options.Refine).Count, response = rows * columns;
        double screen = 2.0 * PulseSearch.CandidateCount(problem.Grid.Count) * Math.Max(points, elements);
        (double working, double largest) = options.Method switch
        {
            DesignMethod.Gra =>
                ((options.Greedy is { Fit: FittingStep.Qr } && options.Greedy.Basis == Basis.Canonical ? 1 : 6) * points * points, 0),
            DesignMethod.Ogra => (2 * screen + 3 * elements * points + elements * rows, Math.Max(screen, elements * (points + rows))),
            DesignMethod.Optimal =>
                (2 * ShotPool.Entries(options, shots, columns) + 4 * response, ShotPool.Entries(options, shots, columns)),
            _ => (0, 0),
        };

        // A shot's objects and a descent's history come to some two hundred doubles a segment.
        return (working + 3 * response + 200 * shots * options.Segments, Math.Max(largest, response));
    }

    private static void CheckBasis(int points, DesignOptions options)
    {
        Basis basis = options.Greedy.Basis;
        InputException.ThrowIf(options.Method == DesignMethod.Gra && basis.Count(points) > points,
            $"GRA needs linearly independent basis functions, but there are {basis.Count(points)} on {points} grid points. OGRA takes an over-complete basis.");
        if (!basis.IsGiven)
            return;
        Matrix functions = basis.Functions(points, options.Seed);
        double[] singular = SingularValues.Of(functions, Workers.Single);
        InputException.ThrowIf(singular[0] == 0, $"The basis functions are all zero.");
        InputException.ThrowIf(options.Method == DesignMethod.Gra && singular[^1] <= 1e-13 * singular[0],
            $"GRA needs linearly independent basis functions, and these are not. OGRA removes dependent ones.");
    }
}
