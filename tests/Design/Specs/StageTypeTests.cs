using System.Reflection;
using NanoFilter.Design.Specs;

namespace NanoFilter.Tests.Design.Specs;

public sealed class StageTypeTests
{
    [Fact]
    public void EveryPublicChoice_IsDefinedOnce()
    {
        Assert.Equal(Enum.GetValues<FilterType>(), StageTypes.All.Select(type => type.Id).Order());
        Assert.Equal(Enum.GetValues<DesignMethod>()[1..], Methods.All.Select(method => method.Id).Order());
        Assert.Distinct(StageTypes.Keys.Select(key => Names.Fold(key.Name)));
        Assert.Empty(Methods.All.SelectMany(method => method.Keys).Select(use => use.Key).Except(StageTypes.Keys));
    }

    [Fact]
    public void EveryProperty_IsSetByOneKey()
    {
        PropertyInfo[] properties = typeof(StageSpec).GetProperties();
        var pairs = new HashSet<(string Key, string Property)>();
        foreach (StageSpec stage in SpecSamples.Stages().Append(new(FilterType.Lowpass) { IsDcGainFree = true }))
        {
            foreach (SpecKey key in stage.GivenKeys)
            {
                StageSpec without = key.With(stage, null);
                PropertyInfo[] changed = [.. properties.Where(p => !Equals(p.GetValue(stage), p.GetValue(without)))];
                Assert.NotEmpty(changed);
                pairs.UnionWith(changed.Select(property => (key.Name, property.Name)));
                Assert.NotEqual(stage, without);
                Assert.Equal(stage, key.With(without, key.ValueIn(stage)));
            }
        }

        Assert.Equal(
            properties.Select(property => property.Name).Except(["Type", "Method"]).Order(),
            pairs.Select(pair => pair.Property).Order()
        );
    }

    [Fact]
    public void EveryTypeMethodAndKey_IsDescribed_AndInTheManual()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/spec.md"));
        (string Name, string Text)[] entries =
        [
            .. StageTypes.All.Select(type => (type.Name, type.Summary)),
            .. Methods.All.Select(method => (method.Name, method.Summary)),
            .. StageTypes.Keys.Select(key => (key.Name, key.Help)),
        ];
        Assert.All(entries, entry => Assert.Matches($"`{entry.Name}[` ]", manual));
        Assert.All(entries, entry => Assert.EndsWith(".", entry.Text));
    }

    [Fact]
    public void KeyDescribedAsRequired_IsAskedFor()
    {
        foreach (StageSpec stage in SpecSamples.Stages())
        {
            SpecRules.Validate(stage, SpecSamples.RateHz);
            foreach (KeyUse use in stage.Definition.Keys.Where(use => use.IsRequired))
            {
                InputException error = Assert.Throws<InputException>(() =>
                    SpecRules.Validate(use.Key.With(stage, null), SpecSamples.RateHz)
                );
                Assert.StartsWith($"There is no {use.Key.Name},", error.Problem);
            }
        }
    }

    [Fact]
    public void TypeOutsideTheEnumeration_IsRefused() =>
        Assert.Equal(
            "type",
            Assert.Throws<InputException>(() => Designer.Design(new FilterSpec("x", 1, [new((FilterType)99)]))).Key
        );

    [Fact]
    public void SpecsWithTheSameValues_AreEqual_AndHashAlike()
    {
        FilterSpec first = new("a", 1000, [.. SpecSamples.Stages()]),
            second = new("a", 1000, [.. SpecSamples.Stages()]);
        Assert.True(first == second);
        Assert.Equal(first.GetHashCode(), second.GetHashCode());
        Assert.Equal(first.Stages.Length, first.Stages.Concat(second.Stages).ToHashSet().Count);
        Assert.True(new StageSpec(FilterType.Notch) { PassHz = default } == new StageSpec(FilterType.Notch));
        Assert.True(first with { Stages = default } == first with { Stages = [] });
    }

    [Fact]
    public void SpecsThatDifferAnywhere_AreNotEqual()
    {
        var spec = new FilterSpec("a", 1000, [.. SpecSamples.Stages()]);
        FilterSpec With(StageSpec stage) => spec with { Stages = [stage] };
        StageSpec stage = spec.Stages[0];
        FilterSpec[] specs =
        [
            spec,
            spec with { Name = "b" },
            spec with { RateHz = 999 },
            spec with { Stages = [.. spec.Stages.Reverse()] },
            With(stage),
            With(stage with { Type = FilterType.Highpass }),
            With(stage with { Method = DesignMethod.Window }),
            With(stage with { PassHz = [100.2] }),
            With(stage with { Bands = [new(0, 1, 1, 1)] }),
            With(stage with { Bands = [new(0, 1, 1, 1) { Weight = 1 }] }),
        ];
        Assert.All(specs, one => Assert.Single(specs, other => one == other));
    }
}
