namespace Spired;

/// <summary>
/// The streams of a seed, so that no two uses draw the same numbers. The steps of a design take the streams from 0 up, and the
/// rounds of an optimal design's descent those from −1 down, which nothing else in such a design uses.
/// </summary>
internal enum RandomStream
{
    Basis = -1,
    SignalNoise = -11,
    DrawnSpins = -12,
    FieldMap = -13,
    Sketch = -14,
    PosteriorDraws = -15,
    NullResiduals = -16,
    Thinning = -17,
}
