using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Workbench;

/// <summary>A spec designed by every method that applies, a stage at a time.</summary>
internal sealed class MethodComparison
{
    public MethodComparison(FilterSpec spec, DesignOptions options, BoardProfile profile)
    {
        (Spec, Profile) = (spec, profile);
        Comparison[][] answers = Comparison.Of(spec, options);

        // A decimator's slowest tick depends on the stages beside it, so each is chosen with the others in place.
        Comparison?[] chosen =
        [
            .. answers.Select(all => all.Where(one => one.Result is not null).MinBy(one => one.Cost)),
        ];
        StageComparison Ranking(int index)
        {
            Comparison?[] beside = [.. chosen];
            var stage = new StageComparison(Names.Of(spec.Stages[index].Type), answers[index], profile, one =>
                one.Whole ?? Assembled([.. beside[..index], one, .. beside[(index + 1)..]])
            );
            chosen[index] = stage.Ranked.FirstOrDefault();
            return stage;
        }

        Comparison?[] before;
        do
        {
            before = [.. chosen];
            Stages = [.. Enumerable.Range(0, answers.Length).Select(Ranking)];
        } while (!before.SequenceEqual(chosen));
    }

    public FilterSpec Spec { get; }

    public BoardProfile Profile { get; }

    public StageComparison[] Stages { get; }

    public bool IsMet => Stages.All(stage => stage.Ranked is not []);

    /// <summary>The whole filter with the highest rate on a board. Null unless every stage has an answer.</summary>
    public Filter? Fastest =>
        IsMet ? Stages.Select(stage => stage.InChain(stage.Ranked[0])).MinBy(Stages[0].Instructions) : null;

    /// <summary>For each stage and each of its ranked designs, the edits that make the spec ask for that one.</summary>
    public SpecEdit[][][] Choices =>
        [
            .. Stages.Select((stage, i) =>
                Array.ConvertAll(stage.Ranked, one => SpecEdit.Between(i + 1, Spec.Stages[i], AskingFor(one.Result!)))
            ),
        ];

    public string ToJson() =>
        JsonText.Of(
            new JsonObject
            {
                ["name"] = Spec.Name,
                ["rate"] = Spec.RateHz,
                ["stages"] = JsonText.Array(Stages, stage =>
                    JsonText.Array(stage.Methods, one => AnalysisJson.Of(one, stage.InChain, Profile))
                ),
            }
        );

    private static StageSpec AskingFor(StageAnalysis design) =>
        design.Stage.Spec! with { MaxParts = design.Decimation > 1 ? design.Parts.Length : null };

    private Filter Assembled(Comparison?[] answers) =>
        new(Spec.Name, Spec.RateHz, [.. answers.SelectMany(answer => answer?.Result!.Parts ?? [])])
        {
            SampleBits = Spec.SampleBits,
            Range = Spec.Range,
        };
}
