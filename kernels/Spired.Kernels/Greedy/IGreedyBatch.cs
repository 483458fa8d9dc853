namespace Spired.Kernels;

/// <summary>
/// Designs, called cells, that advance in lock-step and stay on their device from the first step to the last. The calls of a
/// step only queue work. Each cell decides for itself what the step means for it, and its result does not depend on the others.
/// </summary>
internal interface IGreedyBatch : IDisposable
{
    /// <summary>How many steps to queue before asking what came of them.</summary>
    int StepsBetweenReports { get; }

    /// <summary>Waits for these steps, and returns what each cell did in the first, then in the next, and so on.</summary>
    GreedyStep[] Report(int firstStep, int steps);

    /// <summary>
    /// For a cell that has chosen every element of the canonical basis: an upper triangular T for which TᵀT is the inverse of
    /// W + tol_svd·I, with the grid points in some order, or null where the fit keeps none. This only fetches what it is made of,
    /// and the function that is returned needs no device.
    /// </summary>
    Func<Matrix?> InverseFactor(int cell);
}

/// <summary>
/// The steps of GRA. An element's defect is the element less the combination of earlier ones whose signals come closest to its own.
/// </summary>
internal interface IGraBatch : IGreedyBatch
{
    /// <summary>Takes the pulse that gives the defect of element k the largest signal.</summary>
    void Discriminate(int k);

    /// <summary>Brings the defects up to date with the pulse of step k.</summary>
    void Fit(int k);
}

/// <summary>The steps of OGRA. In step k there are k chosen elements, and the defects of the remaining ones are against those.</summary>
internal interface IOgraBatch : IGreedyBatch
{
    /// <summary>Finds the defect with the largest signal under the pulses so far, and goes by <see cref="CellRules.OgraStep"/>.</summary>
    void FindWorstFitted(int k);

    /// <summary>Where a pulse is needed, finds it and its element together, and goes by <see cref="CellRules.Found"/>.</summary>
    void Discriminate(int k);

    /// <summary>Where a pulse was taken, brings the defects up to date with it.</summary>
    void Fit(int k);

    /// <summary>Makes the step's element the next chosen one, and takes it out of the remaining defects.</summary>
    void Choose(int k);
}
