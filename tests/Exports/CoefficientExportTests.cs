using System.Globalization;
using System.Text;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Tests.Exports;

public sealed class CoefficientExportTests
{
    private const string Hostile = "x\"\"\"'\n=1+1 %{ \\ é😀";

    private static readonly Filter Chain = new(
        Hostile,
        1000.5,
        [
            new FirStage
            {
                Taps = [.. Enumerable.Range(0, 40).Select(i => (short)(900 - 37 * i))],
                Shift = 17,
                Ideal = [.. new double[40]],
            },
            new IirStage
            {
                Sections =
                [
                    new Section(4000, -3000, 1000, 15, -20000, 9000, 14),
                    new Section(9000, 9000, 0, 14, -3, 0, 2),
                ],
                Ideal = [new Biquad(0.1, -1e-7, 0.03, -1.2, 0.55), new Biquad(0.5, 0.5, 0, -0.75, 0)],
            },
        ]
    );

    private static readonly short[] Input = [20000, .. new short[79]];

    [Fact]
    public void SciPy_FiltersAsTheModelDoes_AndKeepsTheName()
    {
        string python = ExternalProgram.Require("python3", "-c", "import scipy");
        using var workspace = new Workspace();
        SciPyExport.Create(Chain).WriteTo(workspace.Folder);

        string[] lines = ExternalProgram
            .Run(
                python,
                workspace.Folder,
                "-c",
                """
                import x_1_1_filter as f
                print(f.NAME.encode().hex())
                print(f.RATE_HZ, f.response(0)[0].real, f.IDEAL_STAGES[1]["sos"][0, 1])
                print(*f.apply([20000] + [0] * 79))
                """
            )
            .Expect(0)
            .Out.Split('\n', StringSplitOptions.TrimEntries);

        Assert.Equal(Hostile, Encoding.UTF8.GetString(Convert.FromHexString(lines[0])));
        Assert.Equal([1000.5, Chain.DcGain, -1e-7], ExportWorkspace.Numbers(lines[1]), (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
        AssertFollowsTheModel(ExportWorkspace.Numbers(lines[2]));
    }

    [Fact]
    public void Matlab_FiltersAsTheModelDoes_InOctave()
    {
        string octave = ExternalProgram.Require("octave-cli");
        using var workspace = new Workspace();
        MatlabExport.Create(Chain).WriteTo(workspace.Folder);

        double[] printed = ExportWorkspace.Numbers(
            ExternalProgram
                .Run(
                    octave,
                    workspace.Folder,
                    "--norc",
                    "--no-history",
                    "--eval",
                    "[y, s, hz] = x_1_1_filter([20000; zeros(79, 1)]); printf('%.17g ', hz, s{2}.ideal(1, 2), y)"
                )
                .Expect(0)
                .Out
        );

        Assert.Equal([1000.5, -1e-7], printed[..2]);
        AssertFollowsTheModel(printed[2..]);
    }

    [Fact]
    public void Csv_HasEveryCoefficient_WithTheTextbooksSign()
    {
        string[] rows = Text(CsvExport.Create(Chain)).TrimEnd().Split('\n');

        Assert.Equal(1 + 40 + 10, rows.Length);
        Assert.Equal("stage,kind,section,term,integer,shift,value,ideal", rows[0]);
        Assert.Equal("1,fir,1,b0,900,17,0.006866455078125,0", rows[1]);
        Assert.Equal("2,iir,1,b1,-3000,15,-0.091552734375,-1e-07", rows[42]);
        Assert.Equal("2,iir,2,a1,-3,2,-0.75,-0.75", rows[49]);
    }

    [Fact]
    public void EveryTarget_GivesTheSameBytes_InAnyCulture()
    {
        Func<Filter, string[], Export>[] targets =
        [
            CExport.Create,
            SciPyExport.Create,
            MatlabExport.Create,
            CsvExport.Create,
        ];
        Filter filter = Chain with { Range = new(-0.5, 2.5) };
        string[] invariant = [.. targets.Select(target => Text(target(filter, [])))];
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(invariant, targets.Select(target => Text(target(filter, []))));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static string Text(Export export) =>
        string.Concat(export.Files.Select(file => Encoding.UTF8.GetString(file.Bytes)));

    // The model rounds between stages, and the second stage's gain is under 2.
    private static void AssertFollowsTheModel(double[] output) =>
        Assert.Equal(ExactModel.Run(Chain, Input).Select(y => (double)y), output, (a, b) => Math.Abs(a - b) < 1.5);
}
