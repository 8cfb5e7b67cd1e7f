using Mono.Cecil;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.IlRules;

public sealed class IlRuleTests : IDisposable
{
    private static readonly string FirmwarePath = typeof(Kernel).Assembly.Location;

    private readonly Workspace _workspace = new();

    public static TheoryData<string> OffenderNames => [.. Offenders.All.Keys];

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void TheFirmware_KeepsEveryRule() => NanoRules.Require(FirmwarePath);

    [Fact]
    public void TheAllocationRule_SeesTheWholePacedLoop()
    {
        using var module = ModuleDefinition.ReadModule(FirmwarePath);
        HashSet<string> paced =
        [
            .. AllocationRule.PacedMethods(module).Select(m => $"{m.DeclaringType.Name}.{m.Name}"),
        ];
        Assert.Superset(
            new HashSet<string>
            {
                "TableKernel.Run",
                "FirTable.Step",
                "ShortFirKernel.Run",
                "BiquadTable.Step",
                "SampleLoop.Next",
                "SampleLoop.RunStates",
                "TimedLoop.Wait",
                "ClockedLoop.Wait",
                "DacSink.Write",
                "LinkServer.Step",
                "Queries.Answer",
            },
            paced
        );
    }

    [Theory]
    [MemberData(nameof(OffenderNames))]
    public void AnOffender_BreaksItsRule_AndNoOther(string name)
    {
        (Rule? rule, string members) = Offenders.All[name];
        Assert.Equal(rule is null ? [] : [rule.Value], RulesBrokenBy(Compile(members)));
    }

    [Fact]
    public void AReferenceOnlyTheDesktopHas_IsCaught()
    {
        // The compiler would refuse it, so an existing reference is renamed.
        string path = Compile("static int F(string s) => s.Length + s.ToLower().Length;"),
            edited = _workspace.PathOf("Edited.dll");
        using (var module = ModuleDefinition.ReadModule(path))
        {
            module.GetMemberReferences().Single(member => member.Name == "ToLower").Name = "ToLowerInvariant";
            module.Write(edited);
        }

        Assert.Equal([Rule.MissingOnNanoFramework], RulesBrokenBy(edited));
    }

    [Fact]
    public void EveryRule_HasAnOffender() =>
        Assert.Equal(
            [Rule.MissingOnNanoFramework],
            Enum.GetValues<Rule>().Except(Offenders.All.Values.Select(offender => offender.Rule).OfType<Rule>())
        );

    private static Rule[] RulesBrokenBy(string path) =>
        [.. NanoRules.Check(path).Select(violation => violation.Rule).Distinct()];

    private string Compile(string members) =>
        NanoCompiler.Compile(_workspace.PathOf("Offender.dll"), [$"using System; public class C {{ {members} }}"]);
}
