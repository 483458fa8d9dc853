using Spired.Kernels;

namespace Spired;

/// <summary>
/// GRA's fitting step. An element's defect is the element less the combination of chosen elements whose signals come
/// closest to its own, as a weight per grid point.
/// </summary>
internal interface ILeadingFit
{
    /// <summary>Takes the response of a new pulse.</summary>
    void Add(Matrix rows);

    /// <summary>The defect of an element against all those before it. Weights left off the end are zero.</summary>
    double[] Defect(int element);
}

/// <summary>OGRA's fitting step, for all remaining elements at once. They are numbered as in <see cref="SplitRows"/>.</summary>
internal interface IRemainingFit
{
    /// <summary>The elements that remain.</summary>
    int Count { get; }

    /// <summary>The defect of a remaining element against all the chosen ones.</summary>
    double[] Defect(int element);

    /// <summary>Takes the response of a new pulse.</summary>
    void Add(Matrix rows);

    void Choose(int element);

    void Drop(int element);

    /// <summary>The squared signal of each defect under the pulses so far: the paper's f_ℓ.</summary>
    double[] Residuals();

    /// <summary>The signals of the defects under other pulses: a row per defect, and a column per row of the response.</summary>
    Matrix Signals(Matrix response);

    /// <summary>How the defects changed since the last call, where that is a matrix of low rank: mixingᵀ·directions.</summary>
    (Matrix Directions, Matrix Mixing)? TakeChanges();
}
