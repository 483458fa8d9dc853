using MathNet.Numerics.LinearAlgebra;
using Matrix = Spired.Kernels.Matrix;
using Products = Spired.Kernels.Products;
using Vectors = Spired.Kernels.Vectors;

namespace Spired;

/// <summary>
/// The paper's fitting step, for either algorithm: a truncated SVD of the chosen elements' block of W, anew at every step.
/// </summary>
internal sealed class TruncatedFit(DesignJob job) : ILeadingFit, IRemainingFit
{
    private readonly SplitRows functions = new(job.Options.Greedy.Basis.Functions(job.Problem.Grid.Count, job.Options.Seed), job.Workers);
    private readonly Matrix gram = new(job.Problem.Grid.Count, job.Problem.Grid.Count);
    private readonly List<Matrix> responses = [];
    private Matrix? defects;

    public int Count => functions.Remaining.Rows;

    private Matrix Defects => defects ??= Fit(functions.Chosen, functions.Remaining);

    public void Add(Matrix rows)
    {
        job.Engine.Device.AccumulateGram(rows, gram);
        gram.MirrorUpper();
        responses.Add(rows);
        defects = null;
    }

    double[] ILeadingFit.Defect(int element) =>
        Fit(functions.Remaining.RowRange(0, element), functions.Remaining.RowRange(element, 1)).Row(0).ToArray();

    double[] IRemainingFit.Defect(int element) => Defects.Row(element).ToArray();

    public void Choose(int element)
    {
        if (job.Options.Greedy.Orthonormalize)
            functions.Eliminate(element);
        else
            functions.Choose(element);
        defects = null;
    }

    public void Drop(int element)
    {
        functions.Drop(element);
        defects = null;
    }

    /// <summary>From the signals themselves: taken through W, a residual would lose half its digits.</summary>
    public double[] Residuals()
    {
        Matrix fitted = Defects;
        return functions.Map(fitted, element =>
            responses.Select(rows => Products.Of(rows, fitted.Row(element))).Sum(signal => Vectors.Dot(signal, signal)));
    }

    public Matrix Signals(Matrix response) => Products.Of(Defects, response.Transposed, job.Workers);

    public (Matrix Directions, Matrix Mixing)? TakeChanges() => null;

    /// <summary>W's block is symmetric and positive semidefinite, so its eigenvalues are its singular values.</summary>
    private Matrix Fit(Matrix chosen, Matrix targets)
    {
        Matrix fitted = targets.Copy();
        if (chosen.Rows == 0)
            return fitted;
        Matrix weighted = Products.Of(chosen, gram, job.Workers), block = Products.Of(weighted, chosen.Transposed, job.Workers);
        block.MirrorUpper();
        var eigen = Matrix<double>.Build.Dense(block.Rows, block.Rows, (i, j) => block[i, j]).Evd(Symmetricity.Symmetric);

        var vectors = new Matrix(eigen.EigenVectors.ToColumnMajorArray(), block.Rows, block.Rows);
        Matrix coefficients = Products.Of(vectors, Products.Of(weighted, targets.Transposed, job.Workers), job.Workers);
        for (int i = 0; i < block.Rows; i++)
            Vectors.Scale(coefficients.Row(i), eigen.EigenValues[i].Real > job.Options.Greedy.TolSvd ? 1 / eigen.EigenValues[i].Real : 0);
        Products.Add(-1, Products.Of(coefficients.Transposed, vectors, job.Workers), chosen, fitted, job.Workers);
        return fitted;
    }
}
