using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace NanoFilter.Design.Analysis;

/// <summary>The response of taps: by Horner's rule at one frequency, and by a padded FFT for the scan.</summary>
internal sealed class FirResponse(double[] taps) : Response
{
    private const int PointsPerLobe = 32;
    private const int MaxTapsScannedInline = 1024;
    private const int PollMs = 5;

    /// <summary>The response of taps, with its scan made.</summary>
    /// <remarks>A long FFT cannot be interrupted, so it runs on a thread that a cancellation leaves behind.</remarks>
    public static Response Scanned(double[] taps)
    {
        var response = new FirResponse(taps);
        if (taps.Length > MaxTapsScannedInline && SearchScope.IsCancellable)
        {
            Task scan = Task.Factory.StartNew(
                () => response.Scan,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            while (!scan.Wait(PollMs))
            {
                SearchScope.Checkpoint();
            }
        }

        SearchScope.Checkpoint();
        return response;
    }

    public override Complex At(double omega)
    {
        (double sin, double cos) = Math.SinCos(-omega);
        double real = 0,
            imaginary = 0;
        for (int n = taps.Length - 1; n >= 0; n--)
        {
            (real, imaginary) = (real * cos - imaginary * sin + taps[n], real * sin + imaginary * cos);
        }

        return new Complex(real, imaginary);
    }

    public override double GroupDelay(double omega) => PolynomialDelay(taps, omega);

    protected override (double[] Omega, double[] Gain) MakeScan()
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(PointsPerLobe * Math.Max(taps.Length, 8)));
        var spectrum = new Complex[size];
        for (int n = 0; n < taps.Length; n++)
        {
            spectrum[n] = taps[n];
        }

        Fourier.Forward(spectrum, FourierOptions.NoScaling);
        double[] omega = new double[size / 2 + 1],
            gain = new double[size / 2 + 1];
        for (int k = 0; k < omega.Length; k++)
        {
            (omega[k], gain[k]) = (2 * Math.PI * k / size, spectrum[k].Magnitude);
        }

        return (omega, gain);
    }
}
