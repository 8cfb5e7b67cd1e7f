using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>The method of a type whose keys give its sections.</summary>
internal sealed class FormulaIirMethod(Func<Target, DesignOptions, Stage> design)
    : Method(DesignMethod.Auto, "Sections from the keys.", [CommonKeys.Bits, CommonKeys.LinearPhase])
{
    public override bool IsFir => false;

    protected override Stage Design(Target target, DesignOptions options) => design(target, options);
}
