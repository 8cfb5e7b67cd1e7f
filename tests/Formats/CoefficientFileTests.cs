using NanoFilter.Formats.Specs;

namespace NanoFilter.Tests.Formats;

public sealed class CoefficientFileTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("0.25\n-0.5\n0.125\n")]
    [InlineData("# taps\r\n2.500000000000000000e-01,-5.000000000000000000e-01,1.250000000000000000e-01\r\n")]
    [InlineData("[ 0.25  -0.5\n  0.125]")]
    [InlineData("array([ 0.25 , -0.5  ,\n        0.125])")]
    [InlineData("[np.float64(0.25), np.float64(-0.5), np.float64(0.125)]")]
    [InlineData("h = [0.25 -0.5 ...\n 0.125]; % from fir1")]
    [InlineData(">> b\n\nb =\n\n  Columns 1 through 2\n\n    0.2500   -0.5000\n\n  Column 3\n\n    0.1250\n")]
    [InlineData("ans =\n\n   1.0e+03 *\n\n    0.00025   -0.0005    0.000125\n")]
    [InlineData("ans = 1×3\n\n    0.2500   -0.5000    0.1250\n")]
    public void Taps_AreReadAsPrinted(string text)
    {
        StageSpec spec = Read(text);
        Assert.Equal([0.25, -0.5, 0.125], spec.B);
        Assert.Empty(spec.A);
    }

    [Theory]
    [InlineData("b = [0.25, 0.5];\na = [1, -0.75];")]
    [InlineData("a =\n 1.0000 -0.7500\nb =\n 0.2500 0.5000")]
    [InlineData("(array([0.25, 0.5]), array([ 1.  , -0.75]))")]
    [InlineData("[0.25 0.5 ] [ 1.   -0.75]")]
    [InlineData("0.25 0.5\n1 -0.75")]
    [InlineData("{\"b\": [0.25, 0.5], \"a\": [1, -0.75]}")]
    [InlineData("% Coefficient Format: Decimal\nNumerator:\n0.25\n0.5\nDenominator:\n1\n-0.75\n")]
    public void Polynomials_AreReadAsPrinted(string text)
    {
        StageSpec spec = Read(text);
        Assert.Equal([0.25, 0.5], spec.B);
        Assert.Equal([1, -0.75], spec.A);
    }

    [Theory]
    [InlineData("[[ 0.5  1.   0.5  1.\n  -0.5  0.25]\n [ 1.  -2.   1.   1.  -1.   0.5 ]]")]
    [InlineData("0.5,1,0.5,1,-0.5,0.25\n1,-2,1,1,-1,0.5")]
    [InlineData("sos = [1 2 1 2 -1 0.5; 1 -2 1 1 -1 0.5]")]
    [InlineData("sos = [0.5 1 0.5 1 -0.5 0.25\n       1 -2 1 1 -1 0.5];")]
    [InlineData("sos =\n 1 2 1 1 -0.5 0.25\n 1 -2 1 1 -1 0.5\ng =\n 0.5")]
    [InlineData("SOS Matrix:\n1 2 1 1 -0.5 0.25\n1 -2 1 1 -1 0.5\n\nScale Values:\n0.25\n2\n")]
    [InlineData("sos =\n Columns 1 through 4\n 0.5 1 0.5 1\n 1 -2 1 1\n Columns 5 through 6\n -0.5 0.25\n -1 0.5")]
    public void Sections_AreReadAsPrinted(string text) =>
        Assert.Equal([new Biquad(0.5, 1, 0.5, -0.5, 0.25), new Biquad(1, -2, 1, -1, 0.5)], Read(text).Sos);

    [Theory]
    [InlineData("", "no coefficients")]
    [InlineData("[0.1 0.2 ... 0.2 0.1]", "left out")]
    [InlineData("0.1\n0.2.3\n", "c.txt:2: \"0.2.3\"")]
    [InlineData("0,25\n0,5\n", "decimal point")]
    [InlineData("0,25 0,5 0,25\n", "decimal point")]
    [InlineData("0,25;0,5;0,25\n", "decimal point")]
    [InlineData("[1 2 3", "bracket")]
    [InlineData("0.1 0.2\n0.3 0.4\n0.5 0.6", "unclear")]
    [InlineData("0.1 0.2 0.1 1 -0.5 0.2\n1 -0.5 0.2 1 0.1 0.1\nx = 3", "labels")]
    [InlineData("z = [-1 -1]\np = [0.5 0.4]\nk = 2", "labels")]
    public void UnclearText_IsRefused(string text, string mention) =>
        Assert.Contains(mention, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void File_IsFoundBesideItsSpec()
    {
        _workspace.Write("c.txt", "0.5 0.5");
        Assert.Equal(
            [0.5, 0.5],
            SpecFile
                .Read(_workspace.Write("s.toml", "rate = 2\ntype = 'coefficients'\nfile = 'c.txt'"))
                .Spec.Stages[0]
                .B
        );
    }

    [Fact]
    public void MutatedFiles_AreReadOrRefused_NeverACrash() =>
        TextMutations.Survive(
            "sos =\n 1.0e-03 *\n Columns 1 through 4\n 0.5 1 0.5 1000\n 1 -2 1 1000\n Columns 5 through 6\n "
                + "-0.5 0.25\n -1 0.5\ng = [1; 2]",
            text => CoefficientFile.Parse(text, "c.txt", new StageSpec(FilterType.Coefficients))
        );

    public void Dispose() => _workspace.Dispose();

    private static StageSpec Read(string text) =>
        CoefficientFile.Parse(text, "c.txt", new StageSpec(FilterType.Coefficients));
}
