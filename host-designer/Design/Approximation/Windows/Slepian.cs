namespace NanoFilter.Design.Approximation;

/// <summary>The discrete prolate spheroidal sequence: the window with the most energy in its main lobe.</summary>
internal static class Slepian
{
    private const int Bisections = 52;
    private const int InverseIterations = 3;

    /// <summary>The top eigenvector of Slepian's tridiagonal matrix, with a largest value of 1.</summary>
    /// <remarks>The matrix is that of SciPy's <c>signal.windows.dpss</c>.</remarks>
    public static double[] First(int length, double nw)
    {
        double cos = double.CosPi(Math.Min(1, 2 * nw / length));
        double[] diagonal = [.. Enumerable.Range(0, length).Select(i => Math.Pow((length - 1) / 2.0 - i, 2) * cos)];
        double[] beside = [.. Enumerable.Range(0, length).Select(i => i * (length - i) / 2.0)];
        double[] pivots = new double[length];

        // λ − T has positive pivots exactly when λ is above every eigenvalue.
        bool Factor(double lambda)
        {
            for (int i = 0; i < length; i++)
            {
                pivots[i] = lambda - diagonal[i] - (i == 0 ? 0 : beside[i] * beside[i] / pivots[i - 1]);
                if (pivots[i] <= 0)
                {
                    return false;
                }
            }

            return true;
        }

        double high = length * length / 4.0 + 1,
            low = -high;
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Factor(middle) ? (low, middle) : (middle, high);
        }

        Factor(high);
        double[] vector = [.. diagonal.Select(_ => 1.0)];
        for (int step = 0; step < InverseIterations; step++)
        {
            for (int i = 1; i < length; i++)
            {
                vector[i] += beside[i] / pivots[i - 1] * vector[i - 1];
            }

            for (int i = length - 1; i >= 0; i--)
            {
                vector[i] = (vector[i] + (i + 1 < length ? beside[i + 1] * vector[i + 1] : 0)) / pivots[i];
            }

            double largest = vector.Max();
            vector = Array.ConvertAll(vector, value => value / largest);
        }

        return vector;
    }
}
