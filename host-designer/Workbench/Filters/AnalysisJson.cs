using System.Numerics;
using System.Text.Json.Nodes;
using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Firmware;
using NanoFilter.Formats.Filters;
using static NanoFilter.Formats.Documents.JsonText;

namespace NanoFilter.Workbench;

/// <summary>An analysis, or a method of a comparison, as JSON. Programs rely on these names.</summary>
internal static class AnalysisJson
{
    public static JsonObject Of(FilterAnalysis analysis, BoardProfile board)
    {
        (Filter filter, AnalysisText words) = (analysis.Filter, new AnalysisText(analysis));
        var json = new JsonObject
        {
            ["name"] = filter.Name,
            ["rate"] = filter.RateHz,
            ["output_rate"] = filter.OutputRateHz,
            ["sample_bits"] = filter.SampleBits,
            ["unit"] = filter.Range?.Unit,
            ["range"] = Ends(filter.Range),
            ["output_range"] = Ends(filter.OutputRange),
            ["quantized"] = filter.IsQuantized,
            ["met"] = analysis.Met,
            ["checked"] = words.Verdict,
            ["require"] = analysis.Verdict is { } whole ? Array(whole.Checks, FilterFileWriter.ToJson) : null,
            ["left_out"] = words.LeftOut,
            ["chain_warnings"] = Array(analysis.ChainWarnings, warning => warning),
        };
        AddFigures(json, analysis.Whole, analysis.SuitsConverters);
        json["converter_limits"] = Array(analysis.ConverterLimits, limit => limit);
        json["cost"] = CostOf(filter, board);
        json["runs"] = Array(analysis.Runs, run => Of(run, filter.IsLinear && analysis.SuitsConverters));
        json["stages"] = Array(analysis.Stages, stage =>
            WithEventDelay(WithRoots(Of(stage), stage), EventDelay.Of(analysis, stage))
        );
        return json;
    }

    /// <summary>One method's answer, with the cost of the filter that it would be part of.</summary>
    public static JsonObject Of(Comparison comparison, Func<Comparison, Filter> inChain, BoardProfile board)
    {
        StageAnalysis? result = comparison.Result;
        JsonObject json = result is null ? new JsonObject { ["met"] = false } : Of(result);
        json["method"] = comparison.Method;
        json["failure"] = comparison.Failure;
        json["cost"] = result is null ? null : CostOf(inChain(comparison), board);
        json["max_delay_s"] = Figure(result?.Delay.MostGroupSamples / result?.Stage.RateHz);
        json["overshoot_percent"] = Figure(result?.Figures?.Step?.OvershootPercent);
        json["settling_s"] = Figure(result?.Figures?.Step?.SettlingSamples / result?.Stage.RateHz);
        return json;
    }

    private static JsonObject Of(RunAnalysis run, bool isPinToPin)
    {
        var json = new JsonObject
        {
            ["first_stage"] = run.Stages[0].Number,
            ["last_stage"] = run.Stages[^1].Number,
            ["rate"] = run.RateHz,
            ["output_rate"] = run.Stages[^1].Parts[^1].OutputRateHz,
        };
        AddFigures(json, run, isPinToPin);
        return json;
    }

    /// <summary>Without a run, every figure is null.</summary>
    private static void AddFigures(JsonObject json, RunAnalysis? run, bool isPinToPin)
    {
        LinearFigures? figures = run?.Figures;
        json["dc_gain"] = Figure(figures?.DcGain);
        json["peak_gain"] = Figure(figures?.PeakGain);
        json["passbands"] = run?.Bands is not { } bands
            ? null
            : Array(bands.Passbands, band => new JsonObject
            {
                ["from_hz"] = Figure(band.FromHz),
                ["to_hz"] = Figure(band.ToHz),
                ["least_db"] = Figure(band.LeastDb),
                ["most_db"] = Figure(band.MostDb),
            });
        json["delay"] = figures is null ? null : Of(figures.Delay);
        json["step"] = figures?.Step is not { } step
            ? null
            : new JsonObject
            {
                ["final_value"] = Figure(step.FinalValue),
                ["overshoot_percent"] = Figure(step.OvershootPercent),
                ["settling_samples"] = step.SettlingSamples,
                ["settling_s"] = Figure(step.SettlingSamples / figures.RateHz),
                ["settling_within_percent"] = step.SettlingWithinPercent,
            };
        json["safe_input"] = new JsonObject
        {
            ["any_signal"] = figures?.Headroom.AnySignal,
            ["steady_sine"] = Figure(figures?.Headroom.SteadySine),
            ["any_signal_amplitude"] = Figure(figures?.Headroom.AnySignal * run?.InputMapping.HalfSpan),
            ["steady_sine_amplitude"] = Figure(figures?.Headroom.SteadySine * run?.InputMapping.HalfSpan),
        };
        json["noise"] = figures?.Noise is not { } noise
            ? null
            : new JsonObject
            {
                ["rounding_lsb"] = Figure(noise.RoundingLsb),
                ["rounding_rms"] = Figure(noise.RoundingLsb / run!.InputMapping.Scale),
                ["white_noise_gain"] = Figure(noise.WhiteNoiseGain),
                ["adc_lsb"] = isPinToPin ? Figure(noise.AdcLsb) : null,
                ["dac_lsb"] = isPinToPin ? Figure(NoiseFigures.DacLsb) : null,
                ["snr_db"] = Figure(noise.SnrDb),
                ["pin_snr_db"] = isPinToPin ? Figure(noise.PinSnrDb) : null,
            };
    }

    private static JsonObject Of(StageAnalysis analysis) => Of(analysis, StageFacts.Of(analysis.Stage));

    private static JsonObject Of(StageAnalysis analysis, StageFacts facts) =>
        new()
        {
            ["kind"] = analysis.Stage.Kind,
            ["method"] = analysis.Stage.Method,
            [facts.SizeKey] = analysis.Parts.Sum(part => StageFacts.Of(part).Size),
            ["rate"] = analysis.Stage.RateHz,
            ["decimator"] = analysis.Aliases is { } aliases ? Decimator(analysis.Group, aliases) : null,
            ["met"] = analysis.Verdict?.Met,
            ["notes"] = Array(analysis.Parts.SelectMany(part => part.Notes), note => note),
            ["warnings"] = Array(analysis.Parts.SelectMany(part => part.Warnings), warning => warning),
            ["checks"] = Array(analysis.Verdict?.Checks ?? [], FilterFileWriter.ToJson),
            ["bands"] = Array(analysis.Margins, margin => new JsonObject
            {
                ["from_hz"] = Figure(analysis.Target!.ToHz(margin.Band.Low)),
                ["to_hz"] = Figure(analysis.Target.ToHz(margin.Band.High)),
                ["figure"] = margin.Ideal.Name,
                ["unit"] = margin.Ideal.Unit,
                ["asked"] = margin.Ideal.Asked,
                ["ideal"] = Figure(margin.Ideal.Achieved),
                ["ideal_margin"] = Figure(margin.Ideal.Margin),
                ["integers"] = Figure(margin.Integers?.Achieved),
                ["integers_margin"] = Figure(margin.Integers?.Margin),
            }),
            ["certificate"] = facts.Certificate is { } proof ? FilterFileWriter.ToJson(proof) : null,
            ["linear_phase_type"] = analysis.LinearPhaseType,
            ["delay"] = analysis.Stage.IsLinear ? Of(analysis.Delay) : null,
            ["lag_s"] = analysis.Stage.IsLinear ? null : Figure(analysis.Delay.GroupSeconds),
            ["stability_margin"] = analysis.Stage.IsLinear ? Figure(analysis.StabilityMargin) : null,
            ["limit_cycle_lsb"] = Figure(analysis.LockedTone?.Value),
        };

    private static JsonObject Decimator(StageGroup group, AliasFigures aliases) =>
        new()
        {
            ["factor"] = group.Decimation,
            ["output_rate"] = group.Parts[^1].OutputRateHz,
            ["multiplications"] = Figure(group.Parts.Sum(part => StageFacts.Multiplications(group, part))),
            ["parts"] = Array(group.Parts, part => new JsonObject
            {
                ["rate"] = part.RateHz,
                ["factor"] = part.Factor,
                ["taps"] = StageFacts.Of(part).Size,
                ["multiplications"] = Figure(StageFacts.Multiplications(group, part)),
            }),
            ["aliases"] = new JsonObject
            {
                ["pass_hz"] = Figure(aliases.PassHz),
                ["worst_db"] = Figure(aliases.WorstDb),
                ["worst_from_hz"] = Figure(aliases.WorstFromHz),
                ["worst_at_hz"] = Figure(aliases.WorstAtHz),
                ["summed_db"] = Figure(aliases.SummedDb),
                ["summed_at_hz"] = Figure(aliases.SummedAtHz),
                ["worst_anywhere_db"] = Figure(aliases.WorstAnywhereDb),
            },
        };

    private static JsonArray? Ends(SignalRange? range) => range is null ? null : new(range.Low, range.High);

    private static JsonObject WithEventDelay(JsonObject json, EventDelay? delay)
    {
        if (delay is not null)
        {
            json["event_delay"] = new JsonObject
            {
                ["tone_hz"] = Figure(delay.ToneHz),
                ["clear_s"] = Figure(delay.ClearSeconds),
                ["faint_s"] = Figure(delay.FaintSeconds),
            };
        }

        return json;
    }

    private static JsonObject WithRoots(JsonObject json, StageAnalysis analysis)
    {
        static JsonNode Pair(Complex root) =>
            new JsonArray(Math.Round(root.Real, 12) + 0.0, Math.Round(root.Imaginary, 12) + 0.0);
        json["poles"] = analysis.Stage.IsLinear ? Array(analysis.Poles, Pair) : null;
        json["zeros"] = analysis.Zeros is { } zeros ? Array(zeros, Pair) : null;
        return json;
    }

    private static JsonObject Of(DelayFigures delay) =>
        new()
        {
            ["at_hz"] = Figure(delay.AtHz),
            ["group_samples"] = Figure(delay.GroupSamples),
            ["group_s"] = Figure(delay.GroupSeconds),
            ["phase_samples"] = Figure(delay.PhaseSamples),
            ["least_group_samples"] = Figure(delay.LeastGroupSamples),
            ["most_group_samples"] = Figure(delay.MostGroupSamples),
        };

    private static JsonObject? CostOf(Filter filter, BoardProfile board)
    {
        if (!filter.IsQuantized)
        {
            return null;
        }

        var load = new LoadEstimate(filter, board);
        double table = load.Cost(KernelKind.Table).Instructions,
            builtIn = load.Cost(KernelKind.Compiled).Instructions;
        return new JsonObject
        {
            ["table_driven_instructions"] = Figure(table / Price.PerX64Instruction),
            ["built_in_instructions"] = Figure(builtIn / Price.PerX64Instruction),
            ["table_driven_xtensa"] = Figure(table),
            ["built_in_xtensa"] = Figure(builtIn),
            ["table_driven_estimated_max_rate_hz"] = Figure(load.MaxRateHz(KernelKind.Table)),
            ["built_in_estimated_max_rate_hz"] = Figure(load.MaxRateHz(KernelKind.Compiled)),
            ["native_estimated_max_rate_hz"] = Figure(load.MaxRateHz(KernelKind.Native)),
        };
    }
}
