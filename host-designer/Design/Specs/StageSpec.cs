using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>What one stage must do. Each property is a key of a spec file; null or empty means not given.</summary>
/// <param name="Type">The kind of response.</param>
public sealed partial record StageSpec(FilterType Type)
{
    // A record compares its fields, so these make specs with equal lists equal.
    private readonly ValueList<double> _passHz;
    private readonly ValueList<double> _stopHz;
    private readonly ValueList<double> _cutoffHz;
    private readonly ValueList<double> _alsoAtHz;
    private readonly ValueList<BandSpec> _bands;
    private readonly ValueList<double> _b;
    private readonly ValueList<double> _a;
    private readonly ValueList<Biquad> _sos;

    /// <summary>How to design it.</summary>
    public DesignMethod Method { get; init; }

    /// <summary>The passband's edge, or its low and high edges.</summary>
    public ImmutableArray<double> PassHz { get => _passHz.Items; init => _passHz = new(value); }

    /// <summary>The stopband's edge, or its low and high edges.</summary>
    public ImmutableArray<double> StopHz { get => _stopHz.Items; init => _stopHz = new(value); }

    /// <summary>The method's natural edge or edges, for a design by size.</summary>
    public ImmutableArray<double> CutoffHz { get => _cutoffHz.Items; init => _cutoffHz = new(value); }

    /// <summary>How far passband gains may lie from each other, and from 0 dB.</summary>
    public double? RippleDb { get; init; }

    /// <summary>The least loss in the stopbands.</summary>
    public double? AttenuationDb { get; init; }

    /// <summary>The largest |gain − wanted| in the passbands.</summary>
    public double? PassTolerance { get; init; }

    /// <summary>The largest gain in the stopbands.</summary>
    public double? StopTolerance { get; init; }

    /// <summary>The gain at 0 Hz, held to 0.01%. A passband's tolerance is then about this gain, and not 1.</summary>
    public double? DcGain { get; init; }

    /// <summary>
    /// dc_gain = "free": lifts the gain of 1 that a lowpass, bandstop or decimator has at 0 Hz. It has no effect beside
    /// <see cref="DcGain"/>.
    /// </summary>
    public bool IsDcGainFree { get; init; }

    /// <summary>Fixes a FIR's length.</summary>
    public int? Taps { get; init; }

    /// <summary>Fixes an IIR's number of poles.</summary>
    public int? Order { get; init; }

    /// <summary>The window, for <see cref="DesignMethod.Window"/> and for sampling a curve.</summary>
    public WindowKind? Window { get; init; }

    /// <summary>The Kaiser window's shape.</summary>
    public double? Beta { get; init; }

    /// <summary>The DPSS window's time-bandwidth product.</summary>
    public double? Nw { get; init; }

    /// <summary>Whether windowed taps are rescaled to a passband gain of 1. With a cutoff, they are.</summary>
    public bool? Normalize { get; init; }

    /// <summary>How an analog prototype becomes digital.</summary>
    public Transform? Transform { get; init; }

    /// <summary>True keeps <see cref="DesignMethod.Auto"/> to FIR.</summary>
    public bool? LinearPhase { get; init; }

    /// <summary>Asks for a FIR with this phase.</summary>
    public PhaseKind? Phase { get; init; }

    /// <summary>The coefficient width with sign: 2 to 16 for FIR, 16 or 32 for IIR.</summary>
    public int? Bits { get; init; }

    /// <summary>Fixes a FIR's scale; 15 is plain Q15.</summary>
    public int? Shift { get; init; }

    /// <summary>The centre of a notch, peak or shelf; where an analog filter is matched exactly.</summary>
    public double? AtHz { get; init; }

    /// <summary>A notch's further centres, where its key is a list.</summary>
    public ImmutableArray<double> AlsoAtHz { get => _alsoAtHz.Items; init => _alsoAtHz = new(value); }

    /// <summary>The quality factor of a notch, peak or shelf.</summary>
    public double? Q { get; init; }

    /// <summary>A notch's width between its −3 dB points.</summary>
    public double? WidthHz { get; init; }

    /// <summary>How many multiples of a notch's centre are removed, counting the centre.</summary>
    public int? Harmonics { get; init; }

    /// <summary>How far from its centre a notch follows a tone. Without it the notch is fixed.</summary>
    public double? TrackHz { get; init; }

    /// <summary>A multiband stage's bands, in rising order.</summary>
    public ImmutableArray<BandSpec> Bands { get => _bands.Items; init => _bands = new(value); }

    /// <summary>A gain stage's factor, or that on a differentiator's response jω.</summary>
    public double? Gain { get; init; }

    /// <summary>A gain in dB.</summary>
    public double? GainDb { get; init; }

    /// <summary>How many inputs a decimator takes for each output.</summary>
    public int? Factor { get; init; }

    /// <summary>The level at which a threshold rises: in the spec's unit, or else a share of full scale.</summary>
    public double? OnLevel { get; init; }

    /// <summary>The level at which it falls. If that is above <see cref="OnLevel"/>, it watches for lows.</summary>
    public double? OffLevel { get; init; }

    /// <summary>The least time from one rise of a threshold to the next.</summary>
    public double? HoldoffSeconds { get; init; }

    /// <summary>Makes an rms an exponential mean of squares, with this time constant.</summary>
    public double? TimeConstantSeconds { get; init; }

    /// <summary>The most FIRs that a decimator may be split into.</summary>
    public int? MaxParts { get; init; }

    /// <summary>The degree of the polynomial that a Savitzky-Golay filter fits.</summary>
    public int? Degree { get; init; }

    /// <summary>The symbols a second that a pulse shapes.</summary>
    public double? SymbolRateHz { get; init; }

    /// <summary>A pulse's bandwidth beyond half the symbol rate, as a share of that.</summary>
    public double? Rolloff { get; init; }

    /// <summary>A given numerator, in rising powers of 1/z, or for an analog filter in falling powers of s.</summary>
    public ImmutableArray<double> B { get => _b.Items; init => _b = new(value); }

    /// <summary>A given denominator, in the same powers as <see cref="B"/>.</summary>
    public ImmutableArray<double> A { get => _a.Items; init => _a = new(value); }

    /// <summary>Given sections.</summary>
    public ImmutableArray<Biquad> Sos { get => _sos.Items; init => _sos = new(value); }

    /// <summary>Where a requirement on the whole filter has put the middle of the passband. It is no key.</summary>
    internal double? PassCentre { get; init; }

    /// <summary>The gain that the passband's tolerance is about.</summary>
    internal double PassGain => PassCentre ?? DcGain ?? 1;

    /// <summary>Null unless the type is a lowpass, highpass, bandpass, bandstop or decimator.</summary>
    internal BandShape? Shape => BandShape.Of(Type);

    /// <summary>All that the key at lists.</summary>
    internal ImmutableArray<double> CentresHz => AtHz is { } first ? [first, .. AlsoAtHz] : AlsoAtHz;

    /// <summary>Whether the type is one of lowpass, highpass, bandpass and bandstop.</summary>
    internal bool IsSelective => Shape is not null;

    /// <summary>The passband's limit, by either key, as a share of its gain.</summary>
    internal double? PassShare => RippleDb is { } db ? Decibels.RippleShare(db) : PassTolerance;

    /// <summary>The stopband's limit, by either key, as a gain.</summary>
    internal double? StopGain => AttenuationDb is { } db ? Decibels.ToGain(-db) : StopTolerance;
}
