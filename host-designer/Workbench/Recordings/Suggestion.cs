using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Design.Signals;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Workbench;

/// <summary>A commented spec that takes out of a recording what is clearly not its signal.</summary>
/// <remarks>
/// Each stage is designed and run on the recording. One that has a caveat, or moves the signal by over 1 dB, is
/// written as a comment: its reason, "# [[stage]]", "# key = value" for each key, and a blank line.
/// </remarks>
internal sealed partial class Suggestion
{
    private const double MostChangeDb = 1;
    private const int MostNamed = 4;
    private const int CommentColumns = 110;
    private const string IdleReason = "Nothing clearly needs removing, so this stage changes nothing.",
        IdleKeys = "type = \"gain\"\ngain = 1";

    private readonly RecordingStudy _study;
    private readonly Work _work;
    private readonly KeptBand? _keep;
    private readonly string _head;
    private readonly List<(string Reason, string Keys, bool IsOn)> _stages = [];
    private readonly List<string> _remarks = [];
    private readonly List<Filter> _linear = [];
    private readonly double _recordedPower;
    private readonly bool _isIdle;
    private readonly List<(double FromHz, double ToHz)> _targets = [];
    private Spectrum _reference;
    private Trial _signal;

    /// <param name="study">The recording.</param>
    /// <param name="work">The job's surroundings.</param>
    /// <param name="keep">What the user says is the signal. Nothing in it is touched, and all else may go.</param>
    public Suggestion(RecordingStudy study, Work work, KeptBand? keep = null)
    {
        SignalContent content = study.Content;
        if (keep?.LowHz >= content.RateHz / 2)
        {
            throw new InputException(
                $"{Control.Keep} starts at {Wording.Number(keep.LowHz)} Hz, and the recording ends at half its rate, "
                    + $"{Wording.Number(content.RateHz / 2)} Hz.",
                "Give a lower band."
            );
        }

        (_study, _work, _keep) = (study, work with { OnNotice = _ => { } }, keep);
        _head = $"rate = {Wording.Number(content.RateHz, 6)}\n{(IsWide(study) ? "sample_bits = 24\n" : "")}";
        _signal = new Trial(content.Stretches, content.RateHz);
        (_reference, _recordedPower) = (_signal.Spectrum, _signal.Spectrum.Power());
        var remedies = new Remedies(study, keep);

        // Spikes go first: a linear stage would smear them, and they hide what lies under them.
        ToneDiagnosis tones = study.Diagnosis;
        if (Spikes.In(content, _signal) is { } spikes && Try(remedies.ForSpikes(spikes)))
        {
            content = new SignalContent([.. _signal.Outputs.Select(stretch => stretch.ToArray())], content.RateHz);
            tones = new ToneDiagnosis(content);
        }

        foreach (Remedy remedy in remedies.ForTones(tones, _signal.Spectrum).ToArray())
        {
            Try(remedy);
        }

        // Hum with a caveat must not pass for the signal that a lowpass would be fitted around.
        Tone[] noise = [.. content.Tones.Where(tones.IsInterference).Union(tones.Mains?.Tones ?? [])];
        Remedy? fast = remedies.ForFast(content, noise, _signal);
        Try(remedies.ForSlow(content.Spectrum.Without(noise)));
        Try(fast);

        Tone[] left = [.. content.Tones.Where(tone => tones.Finding(tone) is null or { IsTheSignal: true })];
        if (left is not [] && keep is null)
        {
            string[] named = [.. left.Take(MostNamed).OrderBy(tone => tone.Hz).Select(RecordingStudy.HzText)];
            string more = left.Length > MostNamed ? ", and weaker ones" : "";
            _remarks.Add($"Tones left alone, as signal or as too weak to matter: {Wording.List(named)} Hz{more}.");
        }

        if (study.Summary.Channels.Count > 1)
        {
            _remarks.Add($"The stages were tried on {study.Channel.Name} alone, and may not suit the other channels.");
        }

        _isIdle = !_stages.Exists(stage => stage.IsOn);
        if (_isIdle)
        {
            _stages.Insert(0, (IdleReason, IdleKeys, true));
        }
    }

    /// <summary>Why each stage is there or is commented out, and then what was left alone.</summary>
    public IEnumerable<string> Reasons =>
        [
            .. _stages.Select(stage => stage.Reason),
            .. _remarks,
            .. _keep is null && (_isIdle || _stages.Exists(stage => !stage.IsOn))
                ? [$"Give the signal's band with {Control.Keep}, and what lies outside it is taken out."]
                : (string[])[],
        ];

    public string Text =>
        Comment(
            $"Suggested from {Path.GetFileName(_study.Summary.Recording.Name)}, channel {_study.Channel.Name}"
                + (_keep is null ? "." : $", to keep {_keep}.")
        )
        + string.Concat(_remarks.Select(Comment))
        + $"{_head}\n"
        + string.Join("\n", _stages.Select(stage => Comment(stage.Reason) + Table(stage.Keys, stage.IsOn)))
        + (_stages[^1].IsOn ? "" : "\n");

    /// <summary>Turns on a stage that was commented out, and removes the placeholder of a spec with no stage.</summary>
    public static SpecText Accept(SpecText spec, string toml)
    {
        spec = spec.Uncomment(toml, reason => CommentedOut().Replace(reason, "In use,$1 though:"));
        string idle = $"{Comment(IdleReason)}{Table(IdleKeys, isOn: true)}\n";
        return spec.StageCount > 1 ? new(spec.Text.Replace(idle, ""), spec.Root.At.File) : spec;
    }

    [GeneratedRegex(@"Commented(\n#)? out:")]
    private static partial Regex CommentedOut();

    private static string Table(string keys, bool isOn) =>
        string.Concat($"[[stage]]\n{keys}".Split('\n').Select(line => $"{(isOn ? "" : "# ")}{line}\n"));

    private static string Explain(Caveat caveat) =>
        caveat switch
        {
            Caveat.NothingElse => "the recording holds little else, so this may be what you are measuring",
            Caveat.ComesAndGoes => "it comes and goes, as a part of the signal would",
            Caveat.Varies => "its amplitude changes, as a signal's would",
            Caveat.AmongTones => "it goes with other tones, as the partials of a periodic signal do",
            Caveat.OffMains => "it is not quite at the frequency of mains, and may be a motor or a note",
            Caveat.NoContrast => "nothing shows that it is apart from the signal",
            Caveat.HoldsEvents => "short events stand out of that noise, and a lowpass would blunt them",
            Caveat.HoldsTones => "small tones stand out of that noise, and may be signal",
            Caveat.OutweighsTheRest => "that noise is most of the recording, and may be what you are measuring",
            Caveat.BandOfItsOwn => "that noise has a band of its own, and may be a second signal",
            Caveat.SharpSignal => "the signal has sharp peaks of its own, which a median would cut",
            Caveat.Rhythmic => "they come in a rhythm, as heartbeats or steps do",
            Caveat.MayBeSlowSignal => "drift looks just like a slow signal, and a highpass also takes the mean",
            Caveat.InKeptBand => "it lies in the band to keep",
            _ => throw new ArgumentOutOfRangeException(nameof(caveat)),
        };

    /// <summary>Whether the recording has more steps than 16-bit samples keep, with room for overshoot.</summary>
    private static bool IsWide(RecordingStudy study) =>
        study.Channel switch
        {
            { Extremes: null, Step: var step } => step < 1.0 / short.MaxValue / 2,
            { Step: null } when !study.IsIntegers => false,
            { Extremes: var (low, high), Step: var step } => (high - low) / (step ?? 1) > short.MaxValue,
        };

    private static string Comment(string text)
    {
        List<string> lines = ["#"];
        foreach (string word in Wording.Printable(text).Split(' '))
        {
            lines.AddRange(lines[^1].Length + word.Length >= CommentColumns ? ["#"] : []);
            lines[^1] += $" {word}";
        }

        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    /// <summary>Writes a remedy's stage, and returns whether it is on.</summary>
    private bool Try(Remedy? remedy)
    {
        if (remedy is null)
        {
            return false;
        }

        (string Reason, string Keys, bool IsOn)? off = null;
        foreach (Remedy.Choice choice in remedy.Choices)
        {
            if (Design(choice.Keys) is not { } filter)
            {
                continue;
            }

            Trial after = remedy.Operation is { } operation ? _signal.Through(operation) : _signal.Through(filter);
            if (choice.MustFollow is { } tone && !tone.IsTakenOut(_signal.Spectrum, after.Spectrum))
            {
                continue;
            }

            Spectrum reference = remedy.Reference ?? _reference;
            (double changeDb, double atHz) = after.WorstChangeSince(reference, [.. _targets, .. choice.Targets]);
            (double lossDb, double lostHz) = after.WorstLossAround(remedy.Tones, _signal.Spectrum);
            string? caveat =
                remedy.Caveat != Caveat.None ? Explain(remedy.Caveat)
                : changeDb > MostChangeDb
                    ? $"it changes the signal near {Wording.Number(atHz, 2)} Hz by {changeDb:F1} dB"
                : lossDb > MostChangeDb
                    ? $"near {Wording.Number(lostHz, 3)} Hz it takes more of the signal than of the tone"
                : filter.IsLinear && !SparesKeptBand(filter) ? "it reaches into the band to keep"
                : null;
            string taken = Taken(
                after.PowerLostSince(_signal.Spectrum, filter.IsLinear ? choice.Targets : [(0, filter.RateHz)])
            );
            if (caveat is null)
            {
                double withinDb = Math.Max(0.1, Math.Ceiling(10 * Math.Max(changeDb, lossDb)) / 10);
                string rest = $"the rest stays within {withinDb:F1} dB";
                _stages.Add(($"{remedy.Finding} The stage takes out {taken}; {rest}.", choice.Keys, true));
                _linear.AddRange(filter.IsLinear ? [filter] : []);
                _targets.AddRange(choice.Targets);
                (_signal, _reference) = (after, reference);
                return true;
            }

            off ??= ($"{remedy.Finding} Commented out: {caveat}. It would take out {taken}.", choice.Keys, false);
            if (remedy.Caveat != Caveat.None)
            {
                break;
            }
        }

        if (off is { } stage)
        {
            _stages.Add(stage);
        }
        else
        {
            _remarks.Add($"{remedy.Finding} No stage for that could be designed at this rate.");
        }

        return false;
    }

    private string Taken(double power) =>
        (power > 0 ? $"an RMS of {_study.Level(Math.Sqrt(power))}, " : "")
        + (power < _recordedPower / 1000 ? "under 0.1" : Wording.Number(Math.Min(100, 100 * power / _recordedPower), 2))
        + "% of the power";

    /// <summary>Whether all the linear stages together, with this one, leave the user's band level.</summary>
    private bool SparesKeptBand(Filter filter)
    {
        const int Steps = 1000;
        return _keep is null
            || Enumerable
                .Range(0, Steps + 1)
                .Select(k => double.Lerp(_keep.LowHz, Math.Min(_keep.HighHz, filter.RateHz / 2), (double)k / Steps))
                .Select(hz => _linear.Append(filter).Sum(stage => Decibels.FromGain(stage.ResponseAt(hz).Magnitude)))
                .All(db => Math.Abs(db) <= MostChangeDb);
    }

    /// <summary>Null if the stage cannot be designed, so that the spec always can.</summary>
    private Filter? Design(string keys)
    {
        _work.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return Designing.Design(SpecFile.Parse(_head + keys, "suggestion"), _work, ideal: false);
        }
        catch (NanoFilterException)
        {
            return null;
        }
    }
}
