using System.Text;
using NanoFilter.Formats.Coefficients;
using NanoFilter.Formats.Specs;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Formats;

public sealed class CoefficientFileTests : IDisposable
{
    private const string Hex = "% Coefficient Format: Hexadecimal\n",
        MatlabHeader = """
            #define MWSPT_NSEC 5
            const int NL[MWSPT_NSEC] = { 1,3,1,3,1 };
            const real64_T NUM[MWSPT_NSEC][3] = { {0.5, 0, 0}, {1, 2, 1}, {4, 0, 0}, {1, -2, 1}, {0.25, 0, 0} };
            const int DL[MWSPT_NSEC] = { 1,3,1,3,1 };
            const real64_T DEN[MWSPT_NSEC][3] = { {1, 0, 0}, {1, -0.5, 0.25}, {1, 0, 0}, {1, -1, 0.5}, {1, 0, 0} };
            """,
        FixedSections = $"""
            {Hex}% Numerator : s8,4
            % Denominator : s8,7
            % Scale Values : s8,6
            SOS Matrix:
            10 20 10 7f c0 20
            10 e0 10 7f 80 40
            Scale Values:
            20
            40
            """,
        MiniDsp = """
            biquad1,
            b0=0.5, b1=1, b2=0.5, a1=0.5, a2=-0.25,
            biquad2,
            b0=1, b1=-2, b2=1, a1=1, a2=-0.5,
            biquad3,
            b0=1.0, b1=0.0, b2=0.0, a1=0.0, a2=0.0
            """;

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
    [InlineData("array([0.25, -0.5, 0.125], dtype=float32)")]
    [InlineData("/* 3 taps */ 0.25f, -0.5f, // 0.3f,\n0.125f")]
    [InlineData("#include <x.h>\nconst int BL = 3;\nconst real32_T B[3] = {\n .25f, - 0.5F, /* 7, */ 1.25e-1, };")]
    [InlineData("static float z[3] = {0};\nconst float h[N] PROGMEM = {0.25, (float)-0.5, 0.125};\nint f() { }")]
    [InlineData("static readonly double[] Taps = new double[] { 0.25, -0.5, 0.125 };")]
    [InlineData("constexpr std::array<float, 3> taps{0.25f, -0.5f, 0.125f};")]
    [InlineData("/* fixed point precision: 10 bits */\nstatic int filter_taps[3] = {\n128,\n-256,\n64\n};")]
    [InlineData("/* Numerator : s16,14 -> [-2 2) */\nconst int16_T B[3] = { 4096, -8192, 2048 };")]
    [InlineData("/* Numerator : s16,14 */ const int16_T B[3] = { 4096, -8192, 2048 };", "divide_by = 16384")]
    [InlineData("const q15_t h[] = { 0x2000, 0xC000, 0x1000 };", "divide_by = 32768")]
    [InlineData("float low[] = {1.0/3, 1};\nfloat High[] = {0.25, -0.5, 0.125};", "array = 'high'")]
    [InlineData("0x20 0xc0 0x10", "divide_by = 128")]
    [InlineData("; 3 taps\nRadix = 16; hex\nCoefficient_Width = 18;\nCoefData = 00002,\n3fffc,\n1;", "divide_by = 8")]
    [InlineData("radix=2; coefdata=0010 1100 0001;", "divide_by = 8")]
    [InlineData("memory_initialization_radix=10;\nmemory_initialization_vector=\n0.25,-0.5,0.125;")]
    [InlineData(Hex + "% Numerator : s16,16 -> [-0.5 0.5)\nNumerator:  \n4000  \n8000\n2000\n")]
    [InlineData(Hex + "% Numerator : s16,16\nNumerator:\n4000\n8000\n2000\n", "divide_by = 65536")]
    [InlineData(Hex + "Numerator:\n3fd0000000000000\nbfe0000000000000\n3fc0000000000000\n")]
    [InlineData(Hex + "Numerator:\n3e800000\nbf000000\n3e000000\n")]
    [InlineData("% Coefficient Format: Binary\n% Numerator : s5,4\nNumerator:\n00100\n11000\n00010\n")]
    [InlineData("restype,fir\nfs,2.0\ngain,2.0\nfilttype,lpf\nntaps,3\ntaps,0.25,-0.5,0.125\n")]
    [InlineData("b0 = 0.25,\nb1 = -0.5,\nb2 = 0.125,\n")]
    [InlineData("My filter\n\n\"n\";\"tap\"\n1;0.25\n2;-0.5\n3;0.125\n;\n")]
    [InlineData("0 0.25\n1 -0.5\n2 0.125")]
    [InlineData("3\n0.25 -0.5 0.125", "layout = 'count-then-taps'")]
    [InlineData("0.125 -0.5 0.25", "layout = 'reversed-taps'")]
    [InlineData("const q15_t h[] = { 8192, -16384, 4096 };")]
    [InlineData("# Q14\n4096\n-8192\n2048")]
    [InlineData("Fs = 2000;\nntaps = 3;\nh = [0.25 -0.5 0.125];", "file_rate = '2 kHz'")]
    [InlineData("float h[4] = {0.25, -0.5, 0.125};", "length = 3")]
    [InlineData("#define GAIN 16\nfloat h[] = {4, -8, 2};")]
    [InlineData("const double gain = 1.0 / 16;\nfloat h[] = {4, -8, 2};\nfloat f() { return gain * sum; }")]
    [InlineData("#define ADC_GAIN 8\nfloat h[] = {0.25, -0.5, 0.125};")]
    [InlineData("h = [4 -8 2]\ng = 0.0625")]
    [InlineData("#define N 3\nfloat c[4] = {0.125, -0.5, 0.25, 0};\narm_fir_init_f32(&s, N, &c[0], z, 1);")]
    [InlineData("short c[] = {4096, -16384, 8192};\narm_fir_instance_q15 s = {3, state, (q15_t *)c};")]
    [InlineData("#if A\nfloat h[] = {0.25, -0.5, 0.125};\n#else\nfloat h[] = {0.25, -0.5, 0.125, 0};\n#endif")]
    [InlineData("const int BL[1] = {3};\nconst float B[3] = {0.25, -0.5, 0.125};")]
    [InlineData("n,tap\n-,-\n0,0.25\n1,-0.5\n2,0.125")]
    [InlineData("tap\n[Q15]\n8192\n-16384\n4096")]
    [InlineData("Time;Value\nms;V/V\n0;0.25\n0.5;-0.5\n1;0.125")]
    [InlineData("Delay [samples],Weight (-)\n0,0.25\n1,-0.5\n2,0.125")]
    [InlineData("name,value,note\nh0,0.25,\"first, newest\"\nh1,-0.5,\nh2,0.125,last")]
    [InlineData("name\tvalue\nh[0]\t0.25\nh[1]\t-0.5\nh[2]\t0.125")]
    [InlineData("term,value\nb0,0.25\nb1,-0.5\nb2,0.125")]
    [InlineData("h0,0.25\nh1,-0.5\nh2,0.125")]
    [InlineData("w(1) = 0.25;\nw(2) = -0.5;\nw(3) = 0.125;")]
    [InlineData("#define FIR_SHIFT 14\nconst q15_t h[] = {4096, -8192, 2048};")]
    [InlineData("# gain: 2 dB, 2nd order 50 Hz notch, 4 sps, oversampling rate 8, designed for 50 Hz\n0.25 -0.5 0.125")]
    [InlineData("float fir[] = {1, 1, 1, 1};\nint fir_len = 4;\nfloat h[] = {0.25, -0.5, 0.125};", "array = 'h'")]
    public void Taps_AreReadAsPrinted(string text, string keys = "")
    {
        StageSpec spec = Read(text, keys);
        Assert.Empty(Design(text, keys).Warnings);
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
    [InlineData("a,b\n1,0.25\n-0.75,0.5")]
    [InlineData("\tnum\tden\n0\t0.25\t1\n1\t0.5\t-0.75")]
    [InlineData("0.25, 1\n0.5, -0.75")]
    [InlineData("restype,iir\nfilttype,ellip\nb,0.25,0.5\na,1.0,-0.75")]
    [InlineData("b,0.25,0.5\na,1.0,-0.75")]
    [InlineData("double aCoeffs[] = {1, -0.75};\ndouble bCoeffs[] = {0.25, 0.5};")]
    [InlineData("double b[2] = {0.25, 0.5}, a[2] = {1, -0.75};")]
    [InlineData("float b[] = {0.25, 0.5};\nfloat a[] = {0.75};", "layout = 'cmsis'")]
    [InlineData("/* WinFilter */ float ACoef[] = {0.25, 0.5};\nfloat BCoef[] = {1, -0.75};")]
    [InlineData("part,value\nnum,0.25\nnum,0.5\nden,1\nden,-0.75")]
    [InlineData("b,a,remark\n(-),(-),\n0.25,1,now\n0.5,-0.75,before")]
    [InlineData("#define G 4.0e+00\nvoid f() { xv[1] = in / G; yv[1] = xv[1] + 2 * xv[0] + ( 0.75f * yv[0]); }")]
    public void Polynomials_AreReadAsPrinted(string text, string keys = "")
    {
        StageSpec spec = Read(text, keys);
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
    [InlineData(MatlabHeader)]
    [InlineData(FixedSections)]
    [InlineData(MiniDsp)]
    [InlineData("short IIR_B[2][3] = {{4, 8, 4}, {8, -16, 8}};\nshort IIR_A[2][3] = {{8, -4, 2}, {8, -8, 4}};")]
    [InlineData("a0,a1,a2,b0,b1,b2\n1,-0.5,0.25,0.5,1,0.5\n1,-1,0.5,1,-2,1")]
    [InlineData("0.5 1 0.5 -0.5 0.25\n1 -2 1 -1 0.5", "layout = 'biquads'")]
    [InlineData("float c[] = {0.5, 1, 0.5, 0.5, -0.25, 1, -2, 1, 1, -0.5};", "layout = 'cmsis'")]
    [InlineData("q15_t c[] = {4, 0, 8, 4, 4, -2, 8, 0, -16, 8, 8, -4};", "layout = 'cmsis-q15'\ndivide_by = 8")]
    [InlineData("sos = [4 8 4 8 -4 2; 8 -16 8 8 -8 4]", "divide_by = 8")]
    [InlineData(
        "----\nSection #1\n----\nNumerator:\n1\n2\n1\nDenominator:\n1\n-0.5\n0.25\nGain:\n0.25\n"
            + "Section #2\nNumerator:\n1\n-2\n1\nDenominator:\n1\n-1\n0.5\nGain:\n1\n----\nOutput Gain:\n2\n"
    )]
    [InlineData("float sos0[] = {0.5, 1, 0.5, 1, -0.5, 0.25};\nfloat sos1[] = {1, -2, 1, 1, -1, 0.5};")]
    [InlineData("float section1[5] = {0.5, 1, 0.5, 0.5, -0.25};\nfloat section2[5] = {1, -2, 1, 1, -0.5};")]
    [InlineData("float f1[] = {0.5, 1, 0.5, 1, -0.5, 0.25}, f2[] = {1, -2, 1, 1, -1, 0.5};", "array = 'f*'")]
    [InlineData("float b1[] = {0.5, 1, 0.5}, a1[] = {1, -0.5, 0.25};\nfloat b2[] = {1, -2, 1}, a2[] = {1, -1, 0.5};")]
    [InlineData("float b0[] = {0.5, 1}, b1[] = {1, -2}, b2[] = {0.5, 1}, a1[] = {-0.5, -1}, a2[] = {0.25, 0.5};")]
    [InlineData("float b[2][3] = {0.5, 1, 0.5, 1, -2, 1}, a[2][2] = {-0.5, 0.25, -1, 0.5};", "layout = 'biquads'")]
    [InlineData(
        "/* Numerator : s8,3\nDenominator : s8,4 */\nint b_l[] = {1, 3, 3}, a_l[] = {1, 3, 3};\n"
            + "int b[3][3] = {{4}, {8, 16, 8}, {8, -16, 8}}, a[3][3] = {{16}, {16, -8, 4}, {16, -16, 8}};"
    )]
    [InlineData(
        "int b_len[3] = {1, 3, 3};\nfloat b[3][3] = {{0.5, 9, 9}, {1, 2, 1}, {1, -2, 1}};\n"
            + "int a_len[3] = {1, 3, 3};\nfloat a[3][3] = {{1}, {1, -0.5, 0.25}, {1, -1, 0.5}};"
    )]
    [InlineData("// b0, b1, b2, -a1, -a2\nfloat c[] = {0.5, 1, 0.5, 0.5, -0.25, 1, -2, 1, 1, -0.5};")]
    [InlineData("# b0 b1 b2 a1 a2\n0.5 1 0.5 -0.5 0.25\n1 -2 1 -1 0.5")]
    [InlineData("int c[2][6] = {{4, 8, 4, 8, -4, 2}, {8, -16, 8, 8, -8, 4}};")]
    [InlineData(
        "q15_t c[] = {4096, 0, 8192, 4096, 4096, -2048, 8192, 0, -16384, 8192, 8192, -4096};\n"
            + "#define SHIFT 2\nvoid f() { arm_biquad_cascade_df1_init_q15(&s, 2, c, z, SHIFT); }"
    )]
    [InlineData("stage,type,b0,b1,b2,a1,a2\n-,-,-,-,-,-,-\n1,low,0.5,1,0.5,0.5,-0.25\n2,high,1,-2,1,1,-0.5")]
    public void Sections_AreReadAsPrinted(string text, string keys = "") =>
        Assert.Equal([new Biquad(0.5, 1, 0.5, -0.5, 0.25), new Biquad(1, -2, 1, -1, 0.5)], Read(text, keys).Sos);

    [Theory]
    [InlineData("(3,)", new[] { 0.25, -0.5, 0.125 }, "3 taps")]
    [InlineData("(2, 2)", new[] { 0.25, 0.5, 1, -0.75 }, "b with 2 values and a with 2")]
    [InlineData("(2, 6)", new[] { 0.5, 1, 0.5, 1, -0.5, 0.25, 1, -2, 1, 1, -1, 0.5 }, "2 sections")]
    public void NumPyArrays_AreReadByTheirShape(string shape, double[] values, string reading)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}\n");
        File.WriteAllBytes(
            _workspace.PathOf("c.npy"),
            [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. values.SelectMany(BitConverter.GetBytes)]
        );

        Stage stage = SpecOf("file = 'c.npy'").Design(new DesignOptions()).Stages[0];

        Assert.Contains(reading, stage.Notes[0]);
        StageSpec spec = stage.Spec!;
        double[] rows = [.. spec.Sos.SelectMany(s => new[] { s.B0, s.B1, s.B2, 1, s.A1, s.A2 })];
        Assert.Equal(values, spec.B.Concat(spec.A).Concat(rows));
    }

    [Theory]
    [InlineData("100 200 100", "divide_by", "divide_by = 1")]
    [InlineData("8191.5 16384.2 8191.5", "such as 32768", "divide_by = 32768")]
    [InlineData("0.0001 0.0002 0.0001", "divide_by", "divide_by = 0.0004")]
    [InlineData("# Q15\n1024 2048 1024", "such as 4096", "divide_by = 4096")]
    [InlineData("b = [1 2 1]\na = [1 -1.143 0.413]", "such as 14.8", "divide_by = 14.8")]
    [InlineData("sos = [1 2 1 1 -1.143 0.413]", "divide_by", "divide_by = 14.8")]
    [InlineData("3\n0.25\n0.5\n0.25", "count-then-taps", "layout = 'taps'")]
    [InlineData("taps\n2\n0.25\n0.5\n0.25", "count-then-taps", "layout = 'count-then-taps'")]
    [InlineData("65530 300 20000 300 65530", "two's complement", "layout = 'taps'\ndivide_by = 65536")]
    [InlineData("0.0675,0.135,0.0675,1.143,-0.413", "one biquad", "layout = 'cmsis'")]
    [InlineData("0.98,-0.3,0.71,-0.3,0.69", "one biquad", "layout = 'biquads'")]
    [InlineData("0.0675\n0.135\n0.0675\n1\n-1.143\n0.413", "one biquad", "layout = 'sos'")]
    [InlineData("1 -1.143 0.413 0.0675 0.135 0.0675", "one biquad", "layout = 'taps'")]
    [InlineData("0.25 0.5 1 1 0.5 0.25", "one biquad", "layout = 'taps'")]
    [InlineData("float c[] = {0.5, 1, 0.5, 0.5, -0.25, 1, -2, 1, 1, -0.5};", "biquads", "layout = 'cmsis'")]
    [InlineData("b0=0.5 b1=1 b2=0.5 a1=0.5 a2=0.25", "layout = \"cmsis\"", "layout = 'biquads'")]
    [InlineData("b0,b1,b2,a1,a2\n0.5,1,0.5,0.5,0.25", "stable either way", "layout = 'biquads'")]
    [InlineData("float h[] = {0.1, 0.2};\narm_fir_instance_f32 s;", "reversed-taps", "layout = 'reversed-taps'")]
    [InlineData("#include \"arm_math.h\"\nfloat32_t h[] = {0.1, 0.2};", "reversed-taps", "layout = 'taps'")]
    [InlineData("#define GAIN 1.5e+00\nfloat h[] = {0.5, 0.5};", "GAIN", "divide_by = 1.5")]
    [InlineData("#define GAIN 4\nfloat h[] = {1, 2, 1};\nfloat f() { return GAIN * sum; }", "0.25", "divide_by = 0.25")]
    [InlineData("#define A1 -0.5f\nfloat b[] = {0.25, 0.25};", "feedback", "layout = 'taps'")]
    [InlineData("#define N 3\nfloat h[N + 1] = {0.25, 0.5, 0.25};", "declared with 4", "length = 3")]
    [InlineData("#define NUM_TAPS 4\nfloat h[] = {0.25, 0.5, 0.25};", "4 taps", "length = 3")]
    [InlineData("float sos[2][6] = {{0.25, 0.5, 0.25, 1, 0, 0}};", "2 rows", "length = 6")]
    [InlineData("% Filter Length : 4\nNumerator:\n0.25\n0.5\n0.25", "4 taps", "length = 3")]
    [InlineData("% Number of Sections : 2\nSOS Matrix:\n1 1 0 1 0.5 0", "2 sections", "length = 6")]
    [InlineData("restype,fir\nntaps,3\ntaps,0.5,0.5", "3 taps", "length = 2")]
    [InlineData("radix=10;\ncoefdata=0.5,\n0.5,", "cut short", "length = 2")]
    [InlineData("0.01 0.02 0.05 0.1 0.2 0.3 0.2 0.1 0.05 0.0", "with 11", "length = 10")]
    [InlineData("restype,fir\nfs,8000\ntaps,0.5,0.5", "8000 Hz", "file_rate = 8000")]
    [InlineData("# Sampling rate: 44.1 kHz\n0.5 0.5", "44100 Hz", "file_rate = 44100")]
    [InlineData("#define SAMPLE_RATE_HZ (48000U)\nfloat h[] = {0.5, 0.5};", "48000 Hz", "file_rate = 48000")]
    [InlineData("% Fs = 2.01 Hz\n0.5 0.5", "2.01 Hz", "file_rate = 2.01")]
    [InlineData("00e2\n0400\n00e2", "hexadecimal", "layout = 'taps'\ndivide_by = 400")]
    [InlineData("float b[] = {0.1, 0.2, 0.1};\nfloat a[] = {-1.143, 0.413};", "leading 1", "layout = 'biquads'")]
    [InlineData("float b[] = {0.1, 0.2, 0.1};\nfloat a[] = {1.143, -0.413};", "leading 1", "layout = 'rows'")]
    [InlineData("const float32_t h[] = {0.1, 0.3, 0.6};", "reversed-taps", "layout = 'reversed-taps'")]
    [InlineData("# for arm_fir_f32\n0.6 0.3 0.1", "reversed-taps", "layout = 'reversed-taps'")]
    [InlineData("# GAIN = 2.5\n1.25 1.25", "divide_by = 2.5", "divide_by = 2.5")]
    [InlineData("# order 4\n0.6 0.3 0.1", "4 as its order", "length = 3")]
    [InlineData("const int h_len = 4;\nfloat h[] = {0.6, 0.3, 0.1};", "4 taps", "length = 3")]
    [InlineData("const float kSampleRate = 8000.0f;\nfloat h[] = {0.5, 0.5};", "8000 Hz", "file_rate = 8000")]
    [InlineData("# lowpass 1 kHz @ 8 kHz\n0.5 0.5", "8000 Hz", "file_rate = 8000")]
    [InlineData("# designed for 8 kHz\n0.5 0.5", "8000 Hz", "file_rate = 8000")]
    [InlineData("# 360 samples/s\n0.5 0.5", "360 Hz", "file_rate = 360")]
    [InlineData("# Q15: b0 b1 b2 -a1 -a2\n1106 2212 1106 18727 -6767", "postShift", "divide_by = 16384")]
    public void AFileThatMayBeMisread_IsRefused_UntilAKeySettlesIt(string text, string mention, string keys)
    {
        Assert.Contains(mention, Assert.Throws<InputException>(() => Read(text)).Message);
        Assert.Empty(Design(text, keys).Warnings);
    }

    [Theory]
    [InlineData("0.125 -0.25 0.75 0.5 -0.125", 1)] // five taps with nothing of a biquad about them
    [InlineData("0.5 0.3 0.1 0.06 0.04", 1)]
    [InlineData("1 2 1", 4)]
    [InlineData("0.0675 0.135 0.0675 1 -1.143 0.413", 1)]
    [InlineData("b = [2 0 0]\na = [2 -1.8 0]\n% fs = 2", 10, "divide_by = 1")]
    [InlineData("sos = [1.45 -0.45 0 1 -0.9 0]", 10)] // a shelf of 20 dB
    [InlineData("% Coefficient Format: Decimal\nNumerator:\n8\n8", 16)]
    public void APlainFile_RaisesNoDoubt(string text, double dcGain, string keys = "") =>
        Assert.Equal(dcGain, SpecWith(text, keys).Design(new DesignOptions { Ideal = true }).DcGain, 1e-9);

    [Theory]
    [InlineData("csv", "f_coefficients.csv", null)]
    [InlineData("scipy", "f_filter.py", null)]
    [InlineData("matlab", "f_filter.m", null)]
    [InlineData("c", "f.c", null)]
    [InlineData("cmsis", "f_cmsis.c", "q15")]
    [InlineData("cmsis", "f_cmsis.c", "q31")]
    [InlineData("cmsis", "f_cmsis.c", "f32")]
    [InlineData("esp-dsp", "f_esp_dsp.c", null)]
    [InlineData("esp-dsp", "f_esp_dsp.c", "f32")]
    public void OurOwnExports_ReadBack(string target, string file, string? format)
    {
        // The taps are too large for Q15, and their order matters.
        Stage fir = new FirStage { Taps = [20480, 8192, -4096, 2048, 1024], Shift = 14 },
            iir = new IirStage { Sections = [new Section(4096, 8192, 4096, 14, -4096, 2048, 14)] };
        Assert.All([fir, iir], stage =>
        {
            var filter = new Filter("f", 2, [stage]);
            string[] export = ["export", _workspace.Write(filter), "--to", target, "-o", _workspace.Folder];
            _workspace.Run(format is null ? export : [.. export, "--format", format]).Expect(0);

            Filter read = SpecOf($"file = '{file}'").Design(new DesignOptions { Ideal = true });

            Assert.All(
                [0, 0.2, 0.7],
                hz => Assert.Equal(0, (read.ResponseAt(hz) - filter.ResponseAt(hz)).Magnitude, 1e-6)
            );
        });
    }

    [Theory]
    [InlineData("csv", "f_coefficients.csv", "stage2")]
    [InlineData("scipy", "f_filter.py", "stage2")]
    [InlineData("matlab", "f_filter.m", "stage2")]
    [InlineData("c", "f.c", "f_stage2_taps")]
    public void AnExportOfSeveralStages_IsReadAStageAtATime(string target, string file, string array)
    {
        var filter = new Filter("f", 2, [new MedianStage(3), new FirStage { Taps = [3, 1], Shift = 2 }]);
        _workspace.Run("export", _workspace.Write(filter), "--to", target, "-o", _workspace.Folder).Expect(0);

        Assert.Contains("array = ", Assert.Throws<InputException>(() => SpecOf($"file = '{file}'")).Message);
        Assert.Equal([0.75, 0.25], SpecOf($"file = '{file}'\narray = '{array}'").Spec.Stages[0].B);
    }

    [Theory]
    [InlineData("b = [4096, 8192, 4096]\ndivide_by = 16384", 1)]
    [InlineData("b = [1, 1]\na = [1, -0.5]\ndivide_by = 8", 0.5)]
    [InlineData("b = [2, 2]\na = [8, -4]\ndivide_by = 8", 1)]
    [InlineData("sos = [2, 2, 0, 8, -4, 0]\ndivide_by = 8", 1)]
    [InlineData("sos = [[1, 1, 0, 1, -0.5, 0]]\ndivide_by = 8", 0.5)]
    [InlineData("b = [1, 2, 1]", 4)]
    public void DivideBy_ScalesInlineCoefficients(string keys, double dcGain)
    {
        Filter filter = SpecOf(keys).Design(new DesignOptions());

        Assert.Equal(dcGain, filter.DcGain, 1e-9);
        Assert.Empty(filter.Stages[0].Warnings);
    }

    [Fact]
    public void Design_SaysHowEachFileWasRead_EvenWhenItFails()
    {
        _workspace.Write("eq.txt", MiniDsp);
        _workspace.Write("unstable.txt", "b = [1 1]\na = [1 -1.5]");
        string Spec(string file) =>
            _workspace.Write(
                "s.toml",
                "rate = 2\n[[stage]]\ntype = 'moving-average'\ntaps = 2\n"
                    + $"[[stage]]\ntype = 'coefficients'\nfile = '{file}'"
            );

        Assert.Contains(
            "Read eq.txt as a biquad list of miniDSP or REW: 2 sections of b0 b1 b2 a1 a2, with the feedback added",
            SpecFile.Read(Spec("eq.txt")).Design(new DesignOptions()).Stages[1].Notes[0]
        );
        Assert.Contains(
            "Read unstable.txt as a list of numbers",
            Assert.Throws<InputException>(() => SpecFile.Read(Spec("unstable.txt")).Design(new())).Message
        );
    }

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
    [InlineData("float low[] = {1, 1};\nfloat high[] = {1, -1};", "array = ")]
    [InlineData("#if X\nfloat h[] = {1, 1};\n#else\nfloat h[] = {1, -1};\n#endif", "one definition", "array = 'h'")]
    [InlineData("float h[] = {1,\n#if X\n2,\n#endif\n1};", "c.txt:2")]
    [InlineData("float h[] = {0.5,\n0.25 -0.5};", "c.txt:2")]
    [InlineData("float h[] = {0.5, 0.25", "brace")]
    [InlineData("radix=16;\ncoefficient_width=8;\ncoefdata=10,\n234;", "c.txt:4")]
    [InlineData("radix=10;\ncoefdata=1;\n2;\n1;", "commas")]
    [InlineData("restype,fir\ntaps,(0.1+0.2j),(0.1-0.2j)", "real")]
    [InlineData("restype,fir\ntaps,0.1,\n0.2", "one line")]
    [InlineData("biquad1,\nb0=1, b1=0, b2=0, a1=0.5", "not a biquad")]
    [InlineData("biquad1,\nb0=0,5, b1=0, b2=0, a1=0,5, a2=0", "decimal points")]
    [InlineData("b,a\n0.5,1\n,0.5\n0.5,0.1", "empty cell")]
    [InlineData("#DIV/0!\n0.5\n0.25", "#DIV/0!")]
    [InlineData("b,a\n#N/A,1\n0.5,0.25", "#N/A")]
    [InlineData("n/a\n0.5\n0.25", "\"n/a\"")]
    [InlineData("O.25\n0.5\n0.25", "\"O.25\"")]
    [InlineData("0.5\n(0.25)\n0.5", "negative")]
    [InlineData("0.5,,0.25", "empty cell")]
    [InlineData("restype;fir\ntaps;0,5;0,25", "decimal point")]
    [InlineData("extern const float taps[3];", "no coefficients")]
    [InlineData("#pragma once\n#define N 31\nvoid filter(int x);", "no array")]
    [InlineData("float smooth(float x) {\n  static float y;\n  return y = 0.9f * y + 0.1f * x;\n}", "no array")]
    [InlineData("ffe2\n0400\n0100", "\"ffe2\"")]
    [InlineData("0.1 0.2 0.1 1.143 -0.413", "layout = \"cmsis\"", "layout = 'biquads'")]
    [InlineData("0.1 0.2 0.1", "do not fit", "layout = 'sos'")]
    [InlineData("b = 1\na = 1 0.5", "leave out", "layout = 'taps'")]
    [InlineData("1 2 1", "above 0", "divide_by = 0")]
    [InlineData(FixedSections, "twice", "divide_by = 128")]
    [InlineData("PK\u0003\u0004\0", "not text")]
    [InlineData("radix=16;\ncoefdata=3fe,010,3fe;", "Coefficient_Width")]
    [InlineData("float h[] = {0.5, 0.5};", "length is 3", "length = 3")]
    [InlineData("restype,fir\nfs,8000\ntaps,0.5,0.5", "8000 Hz", "file_rate = 4000")]
    [InlineData("b = [1 1]\na = [8 -4]", "change nothing", "divide_by = 16")]
    [InlineData("float band1[] = {1, 0, -1, 1, 0, 0.5}, band2[] = {1, 0, -1, 1, 1, 0.5};", "array = \"band*\"")]
    [InlineData("n,h\n0,0.25\n1,0.5\n3,0.25", "from 1 to 3")]
    [InlineData("filter,tap\nlow,0.5\nlow,0.5\nhigh,0.5\nhigh,-0.5", "low, high")]
    [InlineData("name,value\nh0,0.5\nh1,n/a\nh2,0.5", "\"n/a\"")]
    [InlineData("void f() { xv[1] = in / GAIN; yv[1] = xv[1] + xv[0]; }", "GAIN")]
    [InlineData("/* truncated to fit */ int32_T NUM[] = {9, 9}, DEN[] = {2147483647, -2147483648};", "clipped")]
    [InlineData("/* truncated to fit */ uint8_T B[] = {9, 0, 99, 0, 9};", "unsigned", "divide_by = 128")]
    [InlineData("h0,0.25\nh1,0.5\nh3,0.25", "\"h0\"")]
    [InlineData("h0,n/a\nh1,0.5\nh2,0.25", "c.txt:1")]
    public void UnclearText_IsRefused(string text, string mention, string keys = "") =>
        Assert.Contains(mention, Assert.Throws<InputException>(() => Read(text, keys)).Message);

    [Theory]
    [InlineData("type = 'moving-average'\ntaps = 2\ndivide_by = 2")]
    [InlineData("type = 'coefficients'\nb = [1]\nlayout = 'taps'")]
    [InlineData("type = 'coefficients'\nb = [1]\narray = 'h'")]
    public void AKeyThatWouldBeIgnored_IsRefused(string keys) =>
        Assert.Contains(
            "would be ignored",
            Assert.Throws<InputException>(() => SpecFile.Read(_workspace.Write("s.toml", $"rate = 2\n{keys}"))).Message
        );

    [Theory]
    [InlineData("sos =\n 1.0e-03 *\n Columns 1 through 4\n 0.5 1 0.5 1000\n Columns 5 through 6\n -0.5 0.25\ng = 500")]
    [InlineData(MatlabHeader)]
    [InlineData(FixedSections)]
    [InlineData(MiniDsp)]
    [InlineData("/* fixed point precision: 10 bits */ int16_t h[3] = { 0x0080, (short)-256, 64 };")]
    [InlineData("Radix = 16;\nCoefficient_Width = 18;\nCoefData = 00001,\n3fffe,\n1;")]
    [InlineData("restype,fir\nfs,2.0\nntaps,3\ntaps,0.25,-0.5,0.125\n")]
    [InlineData("n,b,a\n0,0.25,1\n1,0.5,-0.75\n2,0.25,")]
    [InlineData("#define N 2\n#define GAIN (N*3)\nfloat c[N+1] = {1, 2, 3};\narm_fir_instance_f32 s = {N+1, z, c};")]
    [InlineData("void f() { xv[2] = in / 4; yv[2] = (xv[0] + xv[2]) + 2 * xv[1] + (-0.4 * yv[0]); }")]
    [InlineData("time,name,h\nms,-,Q15\n0,w,4000\n1,x,6000\n2,y,10000\n3,y,12000")]
    [InlineData("float sos1[] = {1, 2, 1, 0.5, 0.2}, sos2[] = {1, 2, 1, 1.5, -0.7}, g1[] = {0.075}, g2[] = {0.05};")]
    [InlineData("stage,kind,section,term,integer,shift,value,ideal\n1,fir,1,b0,1,1,0.5,0.5\n1,fir,,decimate,2,0,2,2")]
    public void MutatedFiles_AreReadOrRefused_NeverACrash(string original) =>
        TextMutations.Survive(original, text =>
            new FileReading(CoefficientFile.Parse(new(text, "c.txt")), new FileKeys(2), new Location("c.txt")).Read()
        );

    public void Dispose() => _workspace.Dispose();

    private SpecFile SpecOf(string keys) =>
        SpecFile.Read(_workspace.Write("s.toml", $"rate = 2\ntype = 'coefficients'\n{keys}"));

    private SpecFile SpecWith(string text, string keys)
    {
        _workspace.Write("c.txt", text);
        return SpecOf($"file = 'c.txt'\n{keys}");
    }

    private StageSpec Read(string text, string keys = "") => SpecWith(text, keys).Spec.Stages[0];

    private Stage Design(string text, string keys = "") =>
        SpecWith(text, keys).Design(new DesignOptions { Ideal = true }).Stages[0];
}
