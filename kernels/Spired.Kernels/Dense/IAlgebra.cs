namespace Spired.Kernels;

/// <summary>A matrix that stays where its <see cref="IAlgebra"/> computes. Ranges and transposes share its storage.</summary>
internal interface IResident
{
    int Rows { get; }

    int Columns { get; }

    IResident Transposed { get; }

    IResident RowRange(int row, int rows);
}

/// <summary>
/// Dense operations for one engine's spins, on matrices that it keeps until it is disposed. A target is never a transpose, and
/// shares no storage with what it is computed from. R is upper triangular, and what lies below its diagonal is not read.
/// </summary>
internal interface IAlgebra : IDisposable
{
    /// <summary>A matrix whose entries are undefined until it has been a target.</summary>
    IResident Allocate(int rows, int columns);

    void Upload(Matrix source, IResident target);

    Matrix Download(IResident source);

    /// <summary>The response matrix, as from <see cref="IEngine.Respond"/>.</summary>
    void Respond(ShotBatch shots, IResident response);

    /// <summary>The gradient of Σ weights ⊙ response in <see cref="ShotBatch.Controls"/>.</summary>
    double[] Pullback(ShotBatch shots, IResident weights);

    void Copy(IResident source, IResident target);

    /// <summary>a·b.</summary>
    void Multiply(IResident a, IResident b, IResident target, ProductMode mode);

    /// <summary>rows·(slow ⊗ fast). Each row, read as a matrix X, becomes slowᵀ·X·fast.</summary>
    void MultiplyKronecker(IResident rows, IResident slow, IResident fast, IResident target, ProductMode mode);

    /// <summary>Each entry times that of a square tile, which is repeated down and across.</summary>
    void MultiplyByTile(IResident source, IResident tile, IResident target, ProductMode mode);

    /// <summary>Makes a square matrix symmetric from its upper triangle.</summary>
    void MirrorUpper(IResident square);

    /// <summary>Overwrites the upper triangle of W with the R of W = RᵀR. Where W is not positive definite, R holds NaN.</summary>
    void Factor(IResident w);

    /// <summary>Overwrites b with R⁻¹·b.</summary>
    void Solve(IResident r, IResident b);

    /// <summary>Overwrites b with R⁻ᵀ·b.</summary>
    void SolveTransposed(IResident r, IResident b);

    /// <summary>R⁻¹, with zeros below its diagonal.</summary>
    void Invert(IResident r, IResident inverse);

    /// <summary>The whole of T·Tᵀ, for a T with zeros below its diagonal.</summary>
    void MultiplyTriangleByTranspose(IResident triangle, IResident target);

    /// <summary>The sum of the squared entries. A device is waited for here.</summary>
    double SquaredNorm(IResident a);

    /// <summary>A resident copy of a matrix.</summary>
    IResident Upload(Matrix source)
    {
        IResident target = Allocate(source.Rows, source.Columns);
        Upload(source, target);
        return target;
    }
}
