using NanoFilter.Design.Approximation;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Tests.Design.Fir;

/// <summary>A search that has no work left does not call a spec out of reach that rounding meets.</summary>
public sealed class SpentSearchTests
{
    private const double RateHz = 1000;

    private static readonly StageSpec Lowpass = new(FilterType.Lowpass)
    {
        Method = DesignMethod.Equiripple,
        PassHz = [100],
        StopHz = [102],
        RippleDb = 0.5,
        AttenuationDb = 40,
        Bits = 14,
    };

    [Fact]
    public void PlainRounding_IsTriedAtAGreaterLength()
    {
        Target target = Lowpass.TargetAt(RateHz);
        var work = new WorkBudget();
        var ideals = new IdealSearch(target, Equiripple.Method, new DesignOptions(), work);
        int shortest = ideals.Shortest().Length;
        work.Add(1000);
        FirAttempt found = new IntegerSearch(target, ideals, new TapSearcher(target, work), work).Shortest(shortest);
        Assert.InRange(found.Length, shortest + 2, 1.2 * shortest);
        Assert.True(DenseReference.Meets(found.Stage, Lowpass, RateHz));
    }

    [Fact]
    public void Refusal_SaysThatTheWorkRanOut()
    {
        Target target = Lowpass.TargetAt(RateHz);
        FirAttempt miss = new IdealSearch(target, Equiripple.Method, new DesignOptions(), new WorkBudget()).At(11);
        string Refusal(bool ranOut) => FirShortfall.InIntegers(target, Lowpass.Method, miss, ranOut).Message;
        Assert.Contains("limit of work", Refusal(ranOut: true));
        Assert.DoesNotContain("limit of work", Refusal(ranOut: false));
    }
}
