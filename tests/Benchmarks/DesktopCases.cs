using NanoFilter.Formats.Specs;

namespace NanoFilter.Benchmarks;

/// <summary>The filters and the signal by which the desktop's speed is measured.</summary>
internal static class DesktopCases
{
    public const int RateHz = 8000;

    public static (string Name, Filter Filter, double TimesSox)[] Design(Workspace workspace)
    {
        return
        [
            ("63 taps", Lowpass("method = 'equiripple'\ntaps = 63\npass = 800\nstop = 1200\nshift = 17"), 3),
            ("255 taps", Lowpass("method = 'window'\nwindow = 'blackman'\ntaps = 255\ncutoff = 856"), 2),
            ("4 biquads", Lowpass("method = 'butterworth'\norder = 8\ncutoff = 856"), 2.5),
        ];

        Filter Lowpass(string keys) =>
            SpecFile
                .Read(workspace.Write("spec.toml", $"rate = {RateHz}\ntype = 'lowpass'\n{keys}"))
                .Design(new DesignOptions());
    }

    /// <summary>White noise at a quarter of full scale, so that nothing clips.</summary>
    public static short[] Noise(int count)
    {
        var random = new Random(3);
        return [.. Enumerable.Range(0, count).Select(_ => (short)random.Next(-8000, 8000))];
    }
}
