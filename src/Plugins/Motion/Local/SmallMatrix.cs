namespace AstroBeats.Plugins;

/// <summary>Square matrices of a few rows, stored row after row.</summary>
internal static class SmallMatrix
{
    /// <summary>
    /// Inverts a positive definite matrix in place, by Gauss-Jordan elimination, which needs no pivoting for one.
    /// </summary>
    public static void Invert(Span<double> matrix, int size)
    {
        for (int pivot = 0; pivot < size; pivot++)
        {
            Span<double> pivotRow = matrix.Slice(pivot * size, size);
            double scale = 1 / pivotRow[pivot];
            pivotRow[pivot] = 1;
            foreach (ref double value in pivotRow)
            {
                value *= scale;
            }

            for (int other = 0; other < size; other++)
            {
                if (other == pivot)
                {
                    continue;
                }

                Span<double> row = matrix.Slice(other * size, size);
                double factor = row[pivot];
                row[pivot] = 0;
                for (int column = 0; column < size; column++)
                {
                    row[column] -= factor * pivotRow[column];
                }
            }
        }
    }
}
