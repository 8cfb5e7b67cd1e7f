using NanoFilter.Design.Specs;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Tests.Workbench;

public sealed class SpecEditTests
{
    private const string Chain = """
        # Head 🎛️ é
        rate = 1000  # of the ADC

        # Hum
        [[stage]]
        type = "notch"
        At = 50      # or 60
        width = 2

        [require]
        max_delay = 1

        # Noise
        [[stage]]
        type = "multiband"
        bands = [
          { from = 0, to = 100, gain = 1, tolerance = 0.1 },  # kept
          { from = 200, to = 500, gain = 0, tolerance = 0.1 },
        ]

        """;

    public static TheoryData<string> TypeNames => [.. StageTypes.All.Select(type => type.Name)];

    [Theory]
    [InlineData("", "rate", "2 kHz", "rate = 1000 ", "rate = \"2 kHz\" ")]
    [InlineData("", "name", "5", "ADC\n", "ADC\nname = \"5\"\n")]
    [InlineData("1", "at", "60, 120", "At = 50 ", "At = [60, 120] ")]
    [InlineData("1", "at", "49,5", "At = 50 ", "At = \"49,5\" ")]
    [InlineData("1", "width", ".5", "width = 2", "width = 0.5")]
    [InlineData("1", "width", "2 # \"", "width = 2", "width = \"2 # \\\"\"")]
    [InlineData("1", "width", "3\nq = 4", "width = 2", "width = \"3\\u000Aq = 4\"")]
    [InlineData("1", "at", "", "At = 50      # or 60", "# or 60")]
    [InlineData("1", "harmonics", "3", "width = 2\n", "width = 2\nharmonics = 3\n")]
    [InlineData("2", "taps", "21", "},\n]\n", "},\n]\ntaps = 21\n")]
    [InlineData("require", "max_delay", "", "[require]\nmax_delay = 1\n", "")]
    public void Set_ChangesItsOwnCharactersAlone(string table, string key, string typed, string old, string next) =>
        Assert.Equal(Chain.Replace(old, next), Apply(Chain, new SpecEdit(EditKind.Set, table, key, typed)));

    [Theory]
    [InlineData("", "# kept\n")]
    [InlineData("[1, 2]", "# kept\nbands = [1, 2]\n")]
    public void Set_KeepsTheCommentsInsideAListThatItReplaces(string typed, string next) =>
        Assert.Equal(
            Chain[..Chain.IndexOf("bands", StringComparison.Ordinal)] + next,
            Apply(Chain, new SpecEdit(EditKind.Set, "2", "bands", typed))
        );

    [Fact]
    public void ACommentedStage_OutlastsItsNeighbour_AndIsPutToUseInItsPlace()
    {
        const string Off = "# Drift.\n# [[stage]]\n# type = \"dc-blocker\"\n\n",
            Toml = "[[stage]]\ntype = \"dc-blocker\"\n";
        string text = Chain.Replace("[require]", $"{Off}[require]");
        var use = new SpecEdit(EditKind.Uncomment, Value: Toml);

        Assert.Equal([new("Drift.", Toml)], SpecForm.Of(new SpecText(text, "")).Offers);
        Assert.Contains(Off, Apply(text, new SpecEdit(EditKind.Remove, "1")));
        Assert.Equal(text.Replace(Off, $"# Drift.\n{Toml}\n"), Apply(Apply(text, use), use));
        Assert.Equal(2, new SpecText(Apply($"rate = 9\ntype = 'abs'\n\n{Off}", use), "").StageCount);
        Assert.Empty(new SpecText(Chain.Replace("width", $"{Off}width"), "").Commented);
    }

    [Fact]
    public void Stages_MoveWithTheirComments_AndSwappingTwiceChangesNothing()
    {
        var swap = new SpecEdit(EditKind.Swap, "1");

        string swapped = Apply(Chain, swap);

        Assert.Equal([FilterType.Multiband, FilterType.Notch], Read(swapped).Stages.Select(stage => stage.Type));
        Assert.Contains("# Hum\n[[stage]]\ntype = \"notch\"", swapped);
        Assert.Equal(Chain, Apply(swapped, swap));
    }

    [Fact]
    public void ALoneStage_GetsItsHeading_WhenASecondIsAdded()
    {
        string text = Apply(
            "type = 'moving-average'\n# short\ntaps = 4 # x\nrate = 100\n[require]\nmax_delay = 1",
            new SpecEdit(EditKind.Add, Value: "rectify")
        );

        Assert.Equal(
            "rate = 100\n\n[[stage]]\ntype = 'moving-average'\n# short\ntaps = 4 # x\n\n"
                + "[[stage]]\ntype = \"rectify\"\n\n[require]\nmax_delay = 1\n",
            text
        );
    }

    [Theory]
    [InlineData("rate = 100\nstage = [{ type = 'rectify' }]", "taps")]
    [InlineData("rate = 100\n[[stage]]\ntype = 'multiband'\n[[stage.bands]]\nfrom = 0", "bands")]
    public void AnEditThatCannotBePlaced_IsRefused(string text, string key) =>
        Assert.Contains(
            "Change it in the text",
            Assert.Throws<InputException>(() => Apply(text, new SpecEdit(EditKind.Set, "1", key, "3"))).Message
        );

    [Theory]
    [MemberData(nameof(TypeNames))]
    public void EveryTypesExample_Designs_AndItsFormWritesItBack(string type)
    {
        foreach (string head in (string[])["rate = 1000\n", "rate = 48000\n[[stage]]\ntype = 'decimate'\nfactor = 6\n"
            + "pass = 1000\nstop = 4000\nripple_db = 1\nattenuation_db = 30\n"])
        {
            string text = Apply(head, new SpecEdit(EditKind.Add, Value: type));
            FormTable form = SpecForm.Of(new SpecText(text, "f.toml")).Stages[^1];
            SpecEdit[] typedAgain =
            [
                .. form.Fields.Select(f => new SpecEdit(EditKind.Set, form.Table, f.Key, f.Value)),
            ];

            Assert.Equal(type, Names.Of(Designer.Design(Read(text)).Stages.Last(s => s.Spec is not null).Spec!.Type));
            Assert.Equal(Read(text), Read(Apply(text, typedAgain)));
            Assert.All(SpecHandle.Of(Read(text)), h => Assert.InRange(h.Values[h.Item], h.Between.Low, h.Between.High));
        }
    }

    [Fact]
    public void AnotherType_ReplacesTheKeys_AndKeepsTheComments()
    {
        string text = Apply(Chain, new SpecEdit(EditKind.Retype, "1", Value: "median"));

        Assert.Equal(
            new StageSpec(FilterType.Median) { Taps = 5 },
            Read(text.Replace("max_delay = 1", "").Replace("[require]", "")).Stages[0]
        );
        Assert.Contains("# or 60", text);
    }

    [Theory]
    [InlineData(
        "type = 'lowpass'\npass = 100\nstop = 200\nripple_db = 1\nattenuation_db = 30\n"
            + "method = 'window'\nwindow = 'hann'"
    )]
    [InlineData("type = 'lowpass'\npass = 100\nstop = 200\nripple_db = 1\nattenuation_db = 30")]
    [InlineData("type = 'decimate'\nfactor = 12\npass = 10\nstop = 40\nripple_db = 1\nattenuation_db = 40")]
    public void TakingAComparedMethod_GivesTheFilterThatWasCompared(string stage)
    {
        string text = $"rate = 1000\n{stage}";
        var comparison = new MethodComparison(Read(text), new DesignOptions(), BoardProfile.Default);

        Assert.True(comparison.Stages[0].Ranked.Length > 1);
        Assert.All(comparison.Stages[0].Ranked.Zip(comparison.Choices[0]), pair =>
            Assert.Equal(
                pair.First.Result!.Parts.Select(StageFacts.Describe),
                Designer.Design(Read(Apply(text, pair.Second))).Stages.Select(StageFacts.Describe)
            )
        );
    }

    private static string Apply(string text, params SpecEdit[] edits) =>
        edits.Aggregate(new SpecText(text, "f.toml"), (spec, edit) => edit.ApplyTo(spec)).Text;

    private static FilterSpec Read(string text) => SpecFile.Parse(text, "f.toml").Spec;
}
