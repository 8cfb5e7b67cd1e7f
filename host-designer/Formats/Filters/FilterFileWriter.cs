using System.Collections;
using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Formats.Filters;

/// <summary>Writes a filter file: the integers, the floating-point design, the spec, and what was achieved.</summary>
internal static class FilterFileWriter
{
    /// <summary>Each format adds to the one before, so one reader serves them all.</summary>
    public const int Format = 3;

    public static string ToText(Filter filter)
    {
        var json = new JsonObject
        {
            ["format"] = Format,
            ["name"] = filter.Name,
            ["rate"] = filter.RateHz,
        };
        if (filter.SampleBits != Limits.NarrowSampleBits)
        {
            json["sample_bits"] = filter.SampleBits;
        }

        if (filter.Range is { } range)
        {
            json[RangeKeys.Unit] = range.Unit;
            json[RangeKeys.Range] = new JsonArray(range.Low, range.High);
        }

        if (filter.Requirement is { } whole)
        {
            JsonObject table = ToJson(RequirementTable.KeysOf(whole.TimeLimits));
            if (!whole.Bands.IsEmpty)
            {
                table["bands"] = JsonText.Array(whole.Bands, band => ToJson(RequirementTable.KeysOf(band)));
            }

            json[RequirementTable.Key] = table;
            json["achieved"] = JsonText.Array(ChainJudge.Of(whole, filter.Stages).Checks, ToJson);
        }

        json["stages"] = new JsonArray([.. filter.Groups.SelectMany(g => g.Parts.Select(part => ToJson(part, g)))]);
        return JsonText.Of(json);
    }

    public static JsonObject ToJson(Check check) =>
        new()
        {
            ["name"] = check.Name,
            ["asked"] = check.Asked,
            ["achieved"] = JsonText.Figure(check.Achieved),
            ["unit"] = check.Unit,
            ["met"] = check.Met,
        };

    public static JsonObject ToJson(Certificate certificate) =>
        new()
        {
            ["certified"] = certificate.IsCertified,
            ["error"] = certificate.Error,
            ["lower_bound"] = certificate.LowerBound,
            ["gap"] = JsonText.Figure(certificate.Gap),
            ["iterations"] = certificate.Iterations,
            ["alternations_hz"] = JsonText.Array(certificate.AlternationsHz, hz => JsonText.Figure(hz)),
        };

    private static JsonObject ToJson(IEnumerable<(string Key, double Value)> pairs) =>
        new(pairs.Select(pair => KeyValuePair.Create<string, JsonNode?>(pair.Key, pair.Value)));

    private static JsonObject ToJson(Stage stage, StageGroup group)
    {
        var head = new JsonObject { ["kind"] = stage.Kind, ["method"] = stage.Method };
        JsonObject json = stage.Match(fir => WithFir(head, fir), iir => WithIir(head, iir), other => With(head, other));
        if (stage.Spec is { } spec)
        {
            json["spec"] = ToJson(spec);
            json["achieved"] = JsonText.Array(Judge.Of(spec.TargetAt(stage.RateHz), group.Whole).Checks, ToJson);
        }

        json["notes"] = JsonText.Array(stage.Notes, note => note);
        json["warnings"] = JsonText.Array(stage.Warnings, warning => warning);
        return json;
    }

    private static JsonObject WithFir(JsonObject json, FirStage fir)
    {
        if (fir.Decimation > 1)
        {
            json["decimate"] = fir.Decimation;
        }

        if (fir.IsQuantized)
        {
            json["taps"] = JsonText.Array(fir.Taps, tap => tap);
            json["shift"] = fir.Shift;
        }

        json["ideal"] = JsonText.Array(fir.Ideal, tap => tap);
        if (fir.Certificate is { } certificate)
        {
            json["certificate"] = ToJson(certificate);
        }

        return json;
    }

    private static JsonObject WithIir(JsonObject json, IirStage iir)
    {
        json["order"] = iir.Order;
        if (iir.IsQuantized)
        {
            json["sections"] = JsonText.Array(iir.Sections, s => new JsonObject
            {
                ["b"] = new JsonArray(s.B0, s.B1, s.B2),
                ["b_shift"] = s.BShift,
                ["a"] = new JsonArray(s.A1, s.A2),
                ["a_shift"] = s.AShift,
            });
        }

        json["ideal"] = JsonText.Array(iir.Ideal, section => ValueToJson(section));
        return json;
    }

    private static JsonObject With(JsonObject json, ParametricStage stage)
    {
        foreach ((string name, int value) in stage.Fields)
        {
            json[name] = value;
        }

        if (stage.Definition.ListField is { } list)
        {
            json[list] = JsonText.Array(stage.ListedParameters, value => value);
        }

        return json;
    }

    private static JsonObject ToJson(StageSpec spec)
    {
        var json = new JsonObject { ["type"] = Names.Of(spec.Type), ["method"] = Names.Of(spec.Method) };
        foreach (SpecKey key in spec.GivenKeys)
        {
            json[key.Name] = ValueToJson(key.ValueIn(spec)!);
        }

        return json;
    }

    private static JsonNode ValueToJson(object value) =>
        value switch
        {
            Enum choice => Names.Of(choice),
            bool flag => flag,
            int count => count,
            Biquad s => new JsonArray(s.B0, s.B1, s.B2, 1, s.A1, s.A2),
            BandSpec band => new JsonObject
            {
                ["from"] = band.FromHz,
                ["to"] = band.ToHz,
                ["gain"] =
                    band.StartGain == band.EndGain ? band.StartGain : new JsonArray(band.StartGain, band.EndGain),
                [band.Tolerance is null ? "weight" : "tolerance"] = band.Tolerance ?? band.Weight ?? 1,
            },
            IEnumerable items => JsonText.Array(items.Cast<object>(), ValueToJson),
            _ => (double)value,
        };
}
