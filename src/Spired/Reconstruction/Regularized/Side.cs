using System.Collections.Immutable;

namespace Spired;

/// <summary>One of a grid's four sides.</summary>
internal enum Side
{
    LowAlpha,
    HighAlpha,
    LowOffset,
    HighOffset,
}

internal static class Sides
{
    extension(Side side)
    {
        public bool IsAlpha => side is Side.LowAlpha or Side.HighAlpha;

        public bool IsLow => side is Side.LowAlpha or Side.LowOffset;

        public ImmutableArray<double> AxisOf(Grid grid) => side.IsAlpha ? grid.Alpha : grid.OffsetHz;

        /// <summary>
        /// From a value on its axis to how many outer cells beyond this side it lies, which is at most 0 within the grid.
        /// </summary>
        public Func<double, int> CellsBeyond(Grid grid)
        {
            ImmutableArray<double> axis = side.AxisOf(grid);
            if (axis.Length == 1)
                return _ => 0;
            var (outer, inner) = side.IsLow ? (axis[0], axis[1]) : (axis[^1], axis[^2]);
            return value => (int)Math.Round((value - outer) / (outer - inner));
        }
    }
}
