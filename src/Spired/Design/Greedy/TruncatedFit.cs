using MathNet.Numerics.LinearAlgebra;
using Spired.Kernels;
using Matrix = Spired.Kernels.Matrix;

namespace Spired;

/// <summary>
/// The paper's fitting step, for either algorithm: a truncated SVD of the chosen elements' block of W, anew at every step.
/// </summary>
internal sealed class TruncatedFit : CpuFit
{
    private readonly GreedyOptions options;
    private readonly Workers workers;
    private readonly bool isOrdered;
    private readonly Matrix functions, gram;
    private readonly List<Matrix> responses = [];

    public TruncatedFit(DesignJob job, Ensemble spins, bool isOrdered)
        : base(spins, job.Options.Greedy.Basis.Count(spins.Points), isSparse: false)
    {
        (options, workers, this.isOrdered) = (job.Options.Greedy, job.Workers, isOrdered);
        (functions, gram) = (options.Basis.Functions(Points, job.Options.Seed), new Matrix(Points, Points));
        functions.CopyTo(Remaining);
    }

    public override void Add(Matrix response)
    {
        responses.Add(response.ColumnRange(0, Points).Copy());
        Products.Add(1, responses[^1].Transposed, responses[^1], gram, workers);
    }

    public override void Choose(GreedyStep step)
    {
        functions.SwapRows(Chosen++, step.Position);
        if (options.Orthonormalize && !isOrdered)
            Orthonormalize(functions.Row(Chosen - 1));

        // GRA needs only the next defect.
        int targets = isOrdered ? Math.Min(1, Remaining.Rows) : Remaining.Rows;
        Fit(functions.RowRange(0, Chosen), functions.RowRange(Chosen, targets), Remaining.RowRange(0, targets));

        // From the signals themselves: taken through W, a residual would lose half its digits.
        for (int target = 0; target < targets; target++)
        {
            IEnumerable<double[]> signals = responses.Select(rows => Products.Of(rows, Remaining.Row(target)));
            Residuals[Chosen + target] = signals.Sum(signal => Vectors.Dot(signal, signal));
        }
    }

    /// <summary>A step of Gram–Schmidt: the function just chosen gets unit length, and is taken out of the remaining ones.</summary>
    private void Orthonormalize(Span<double> chosen)
    {
        Vectors.Scale(chosen, 1 / Vectors.Norm(chosen));
        for (int position = Chosen; position < Elements; position++)
            Vectors.AddScaled(functions.Row(position), -Vectors.Dot(functions.Row(position), chosen), chosen);
    }

    /// <summary>W's block is symmetric and positive semidefinite, so its eigenvalues are its singular values.</summary>
    private void Fit(Matrix chosen, Matrix targets, Matrix defects)
    {
        Matrix weighted = Products.Of(chosen, gram, workers), block = Products.Of(weighted, chosen.Transposed, workers);
        block.MirrorUpper();
        var eigen = Matrix<double>.Build.Dense(block.Rows, block.Rows, (i, j) => block[i, j]).Evd(Symmetricity.Symmetric);

        var vectors = new Matrix(eigen.EigenVectors.ToColumnMajorArray(), block.Rows, block.Rows);
        Matrix coefficients = Products.Of(vectors, Products.Of(weighted, targets.Transposed, workers), workers);
        for (int i = 0; i < block.Rows; i++)
            Vectors.Scale(coefficients.Row(i), eigen.EigenValues[i].Real > options.TolSvd ? 1 / eigen.EigenValues[i].Real : 0);
        targets.CopyTo(defects);
        Products.Add(-1, Products.Of(coefficients.Transposed, vectors, workers), chosen, defects, workers);
    }
}
