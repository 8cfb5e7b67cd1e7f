namespace NanoFilter.Design.Analysis;

/// <summary>What ripple_db limits: a window of that height must hold the passband's gains and the wanted one.</summary>
/// <param name="Lowest">The lowest gain in any passband.</param>
/// <param name="Highest">The highest.</param>
/// <param name="Wanted">The gain that counts as 0 dB.</param>
internal readonly record struct RippleWindow(double Lowest, double Highest, double Wanted)
{
    /// <summary>The least window that holds the wanted gain too.</summary>
    public RippleWindow WithWanted => new(Math.Min(Lowest, Wanted), Math.Max(Highest, Wanted), Wanted);

    /// <summary>The ripple that the judge reads.</summary>
    public double SpanDb =>
        Decibels.FromGain(WithWanted.Highest / Wanted) - Decibels.FromGain(WithWanted.Lowest / Wanted);

    /// <summary>The ripple as a share of its middle gain, as in <see cref="Decibels.RippleShare"/>.</summary>
    public double Share => (WithWanted.Highest - WithWanted.Lowest) / (WithWanted.Highest + WithWanted.Lowest);

    /// <summary>The gains of the passbands among these readings.</summary>
    public static RippleWindow Of(IEnumerable<BandReading> readings)
    {
        BandReading[] passes = [.. readings.Where(reading => !reading.Band.IsStop)];
        return new(passes.Min(pass => pass.LowestGain), passes.Max(pass => pass.HighestGain), passes[0].Band.Size);
    }

    /// <summary>
    /// The allowed ripple, placed evenly about these gains as far as 0 dB stays inside it, over the wanted gain.
    /// </summary>
    public (double Low, double High) Allowed(double rippleDb)
    {
        double middleDb = Decibels.FromGain(Highest / Wanted * (Lowest / Wanted)) / 2;
        double topDb = Math.Clamp(middleDb + rippleDb / 2, 0, rippleDb);
        return (Decibels.ToGain(topDb - rippleDb), Decibels.ToGain(topDb));
    }
}
