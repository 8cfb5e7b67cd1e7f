using System.Globalization;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

/// <summary>Text that is garbled, or that could be read in two ways.</summary>
public sealed class TextFaultTests
{
    [Theory]
    [InlineData("")]
    [InlineData("\n\n")]
    [InlineData("time,volts\n")]
    [InlineData("Record Length,2500\nSample Interval,2e-10\nVertical Scale,1\nSecond,Volt\n")]
    [InlineData("Dear diary,\ntoday I measured nothing.\n")]
    public void NoData_IsRefused(string text) => Reading.Refuse(text, "There is no data");

    [Theory]
    [InlineData("inf,1.5", "inf")]
    [InlineData("0.02,1e999", "1e999")]
    [InlineData("0.02,#DIV/0!", "#DIV/0!")]
    [InlineData("#REF!,1.5", "#REF!")]
    [InlineData("#####,1.5", "#####")]
    [InlineData("0.02,12a", "12a")]
    [InlineData("0.02,5 mV", "5 mV")]
    [InlineData("0.02,1,5", "0.02,1,5")]
    [InlineData(",1.5", "no value")]
    [InlineData("oops,1.5", "oops")]
    public void ABadRow_IsRefused_FirstOrWithin(string row, string mention)
    {
        Reading.Refuse($"time (s),v\n0,1\n0.01,2\n{row}\n0.03,4\n0.04,5\n", ":4: ", mention, "--skip-bad-rows");
        Reading.Refuse($"time (s),v\n{row}\n0.03,4\n0.04,5\n0.05,6\n", ":2: ", mention);
    }

    [Theory]
    [InlineData(5, ":2: ", "has 3 values and most rows have 2")]
    [InlineData(25, ":27: ", "has 2 values and most rows have 3")]
    public void AColumnThatEndsEarly_IsRefusedBetweenSpaces_AndReadBetweenCommas(int rows, string at, string counts)
    {
        string text = "t a b\n"
            + string.Concat(Enumerable.Range(0, 40).Select(n => $"{n}e-2 {n % 7} {(n < rows ? n % 3 : "")}\n"));
        Reading.Refuse(text, at, counts, "commas or tabs");
        Assert.Equal(40 - rows, Reading.Of(text.Replace(' ', ',')).Recording.Channels[1].MissingCount);
    }

    [Theory]
    [InlineData("t (s),v\n0,1\n1,NaN\n2,3\n3,4\n")]
    [InlineData("t (s),v\n0,1\n1,9.91E+37\n2,3\n3,4\n")]
    [InlineData("t (s),v\n0,1\n1\n2,3\n3,4\n")]
    [InlineData("a,b\n5,1\n3,\n4,\n2,3\n")]
    [InlineData("a,b\n5,1\n,\n4,7\n2,3\n")]
    [InlineData("v\n1\n\"\"\n\"\"\n5\n6\n")]
    [InlineData("v\n1\n\n\n5\n6\n")]
    [InlineData("t (s),a,b\n0,1,5\n1,3,\n2,2,\n3,4,7\n4,1,\n5,2,\n")]
    public void AMissingSampleWithinAChannel_IsRefused(string text) =>
        Reading.Refuse(text, ":3: ", "missing", "--skip-bad-rows");

    [Theory]
    [InlineData("1\n\n3\n\n2\n\n")]
    [InlineData("1\n3\n\n# moved\n\n2\n")]
    [InlineData("t (s),v\n0,1\n,\n1,3\n\n2,2\n")]
    public void BlankLinesThatHideNoSample_AreSkipped(string text) =>
        Assert.Equal([1, 3, 2], Reading.Of(text).Channels[0]);

    [Theory]
    [InlineData("t (s),a,b", "{0},{1},{2}", "", 0, 3, 30)]
    [InlineData("t (s),a,b", "{0},{1},{2}", "", 0, 25, 30)]
    [InlineData("t (s),a,b", "{0},{1},{2}", "", 27, 30, 30)]
    [InlineData("t (s),a,b", "{0},{1},{2}", "NaN", 4, 30, 30)]
    [InlineData("t (s),a,b", "{0},{1},{2}", "nan", 20, 25, 30)]
    [InlineData("t (s),b,a", "{0},{2},{1}", "", 1200, 1300, 1400)]
    [InlineData("b;a", "{2};{1}", "", 0, 5, 30)]
    [InlineData("b;a", "{2};{1}", "", 5, 30, 30)]
    public void AColumnThatStartsLateOrEndsEarly_KeepsItsRows(
        string header,
        string row,
        string hole,
        int start,
        int end,
        int count
    )
    {
        double[] a = [.. Enumerable.Range(0, count).Select(n => n * n % 11 + 0.5)],
            b = [.. Enumerable.Range(0, count).Select(n => n >= start && n < end ? n * 5 % 13 + 0.25 : double.NaN)];
        IEnumerable<string> rows = b.Select(
            (value, n) => string.Format(CultureInfo.InvariantCulture, row, n, a[n], double.IsNaN(value) ? hole : value)
        );
        Reading reading = Reading.Of(string.Join('\n', rows.Prepend(header)));
        Assert.Equal(reading.Names == "a|b" ? [a, b] : [b, a], reading.Channels);
    }

    [Fact]
    public void TheTime_IsNeverTheSignal()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 50).Select(n => $"{n},{(n < 3 ? $"{7 - n * n}" : "")}\n");
        Assert.Equal([[7, 6, 3]], Reading.Of($"t (s),v\n{string.Concat(rows)}").Channels);
        Reading.Refuse("t (s),v\n0.1,\n0.2,\n0.3,\n", "no data", "empty");
    }

    [Fact]
    public void SignalsWithClocksOfTheirOwn_AreReadOneRateAtATime()
    {
        const string Text = "X [s],EMG,X [s],ACC\n0,5,0,9\n0.1,3,0.2,7\n0.2,4,0.4,8\n0.3,1,0.6,6\n0.4,2,,\n0.5,6,,\n";
        Reading.Refuse(Text, "ACC", "--time-column 3");
        Assert.Equal(10, Reading.Of(Text, new ReadSettings { Channels = ["EMG"] }).RateHz!.Value, 9);
        Reading slow = Reading.Of(Text, new ReadSettings { Channels = ["ACC"], TimeColumn = "3" });
        Assert.Equal(5, slow.RateHz!.Value, 9);
        Assert.Equal([9, 7, 8, 6], slow.Channels[^1]);
    }

    [Fact]
    public void OurOwnCountOfLostRows_IsNoChannel() =>
        Assert.Equal("ch6", Reading.Of("time_s,ch6,gap\n0,5,0\n0.01,3,0\n0.02,4,0\n").Names);

    [Theory]
    [InlineData("1\n2\nabc\n4\n5\n6\n7\n8\n9\n", 3)]
    [InlineData("1\n2\n3\n4\n5\nrst:0x1 (POWERON_RESET)\nentry 0x4008\n1\n2\n", 6)]
    [InlineData("t (s),v\n0,1\nsensor lost\nretrying\n1,2\n2,3\n3,4\n4,5\n", 3)]
    [InlineData("t (s),v\n0,1\n1,\n2,3\n3,4\n", 3)]
    [InlineData("t (s),v\n0,1\n1,2\n2,1.2.3", 4)]
    [InlineData("t (s),a,b\nabout 0,1,\n1,2,\n2,3,5\n3,4,2\n4,1,6\n5,2,2\n", 2)]
    [InlineData("a: 1 b: 2\na: 3 b: 4\na: 5 c: 6\na: 7 b: 8\n", 3)]
    [InlineData("U: 1 V\nU: 2 V\nU: 900 mV\nU: 1 V\n", 3)]
    [InlineData("a: 1\nb: 2\na: 3\nb: 4\na: 5\na: 6\nb: 7\na: 8\nb: 9\n", 6)]
    [InlineData("t [s];v\n0;1,5\n1;2,25\n2;1.250\n3;0,5\n", 4)]
    public void OtherFaultsWithinTheData_NameTheirLine(string text, int line) => Reading.Refuse(text, $":{line}: ");

    [Fact]
    public void AFaultFarIntoTheFile_NamesItsLine() =>
        Reading.Refuse(
            string.Concat(Enumerable.Range(1, 200_000).Select(n => n == 150_001 ? "4o96\r\n" : "2048\r\n")),
            ":150001: ",
            "4o96"
        );

    [Fact]
    public void AFirstDecimalCommaFarIntoTheFile_PointsToTheFlag() =>
        Reading.Refuse($"{string.Concat(Enumerable.Repeat("0\n", 2000))}0,5\n", ":2001: ", "--decimal");

    [Fact]
    public void BadRows_CanBeDropped_AndLinesSkipped()
    {
        Reading dropped = Reading.Of("1\n2\n3\n4\nx\n6\n7..\n8\n", new ReadSettings { SkipBadRows = true });
        Assert.Equal([1, 2, 3, 4, 6, 8], dropped.Channels[0]);
        Assert.Contains("lines 5, 7", dropped.Warnings);
        Assert.Equal([6, 7], Reading.Of("1\n2\n3\n4\nx\n6\n7\n", new ReadSettings { SkipLines = 5 }).Channels[0]);
    }

    [Theory]
    [InlineData("a,b\n1,5\n3,4\n2,7\n9", "after the last whole row")]
    [InlineData("a,b\n1,5\n3,4\n2,7\n9,-", "after the last whole row")]
    [InlineData("1\n3\n2\nDone.\n", "Done.")]
    public void WhatFollowsTheRows_IsAWarning(string text, string mention)
    {
        Reading reading = Reading.Of(text);
        Assert.Equal([1, 3, 2], reading.Channels[0]);
        Assert.Contains(mention, reading.Warnings);
    }

    [Theory]
    [InlineData("t (s),v\n0,∞\n1,∞\n2,-∞\n3,-2\n4,5\n5,∞\n")]
    [InlineData("inf\n+Inf\n-Infinity\n-2\n5\nINF\n")]
    [InlineData("t (s);v\n0;9,9E+37\n1;∞\n2;-9,9E+37\n3;-2,0\n4;5,0\n5;∞\n")]
    [InlineData("5V\ninf\n-inf\n-2000mV\n5V\n5V\n")]
    [InlineData("v: inf\nv: inf\nv: -inf\nv: -2\nv: 5\nv: 5\n")]
    public void AnOverRangeCell_BecomesTheChannelsExtreme(string text)
    {
        Reading reading = Reading.Of(text);
        Assert.Equal([5, 5, -2, -2, 5, 5], Assert.Single(reading.Channels));
        Assert.Contains("clipped", reading.Warnings);
    }

    [Fact]
    public void AChannelThatIsAlwaysOverRange_IsRefused() =>
        Reading.Refuse("a,b\n1,inf\n3,inf\n2,-inf\n", "Every value of b", "--channel");

    [Theory]
    [InlineData("9,NaN,1")]
    [InlineData("9,,1")]
    [InlineData("9,1,")]
    [InlineData("9,1")]
    [InlineData("9,1,#N/A")]
    public void AHole_DropsTheLastRow_AndNoOther(string row)
    {
        const string Rows = "a,b,c\n1,5,0\n3,4,2\n2,7,1\n";
        Reading reading = Reading.Of($"{Rows}{row}\n\n");
        Assert.Equal([1, 3, 2], reading.Channels[0]);
        Assert.Contains("line 5", reading.Warnings);
        Assert.Equal([1, 3, 2, 9, 9], Reading.Of($"{Rows}{row}\n{row}\n").Channels[0]);
        Reading.Refuse($"{Rows}{row}\n4,4,4\n", ":5: ");
    }

    [Theory]
    [InlineData("a,b,c\n5,,3\n2,,1\n3,,2\n", "\"b\"")]
    [InlineData("a,b,c\n5,3\n2,1\n3,2\n", "\"c\"")]
    [InlineData("a,b,c\n,,3\n,,1\n,,2\n", "\"a\"")]
    [InlineData("5,,3\n2,,1\n3,,2\n", "2")]
    public void AnEmptyColumn_IsLeftOut(string text, string column) =>
        Assert.Contains($"Column {column} is empty, and is left out.", Reading.Of(text).Recording.Notes);

    [Fact]
    public void Decibels_AreRefusedAsAWaveform_AndToldAsLevels()
    {
        const string Text = "Sample Rate: 8000 Hz. Sample values on dB scale.\n\n-16.6\n[-inf]\n-6.1\n";
        Reading.Refuse(Text, ":1: ", "dB", "linear", "--skip-lines 1");
        Assert.Equal([-16.6, -16.6, -6.1], Reading.Of(Text, new ReadSettings { SkipLines = 1 }).Channels[0]);
        Assert.Contains("in dB", Reading.Of("t (s),Level (dBA)\n0,43\n1,61\n2,55\n").Warnings);
        Assert.Empty(Reading.Of("Peak: 0.5 (linear) -6 dB\n\n0.1\n-0.5\n0.2\n").Warnings);
    }

    [Theory]
    [InlineData("0, 100,25, -50,00\n1, 107,13, -53,21\n2, 99,75, 4,05\n", null)]
    [InlineData("0, 100,25, -50\n1, 107, -53,21\n2, 99,05, 4,5\n3, 98,5, 2\n", null)]
    [InlineData("n, a, b\n0, 100,25, -50,10\n1, 107,13, -53,21\n2, 99,75, 4,15\n", null)]
    [InlineData("0, 100,25, -50,10\n1, 107,13, -53,21\n2, 99,75, 4,15\n", ',')]
    public void DecimalCommas_AreToldFromCommasWithASpace(string text, char? mark)
    {
        Reading reading = Reading.Of(text, new ReadSettings { DecimalMark = mark });
        Assert.Equal((2, 100.25, -53.21), (reading.Channels.Length, reading.Channels[0][0], reading.Channels[1][1]));
    }

    [Theory]
    [InlineData("0, 100,25, -50,10\n1, 107,13, -53,21\n2, 99,75, 4,15\n")]
    [InlineData("0,100,25,-50,00\n1,107,13,-53,21\n2,99,75,4,05\n")]
    [InlineData("Shed, north wall\n1,25\n-0,5\n2,75\n")]
    [InlineData("512,301\n498,322\n505,317\n")]
    public void CommasThatCouldBeEither_AreRefused(string text) => Reading.Refuse(text, "--decimal");

    [Fact]
    public void HolesInAChannel_MatterOnlyIfItIsUsed()
    {
        const string Text = "a,b\n5,1\n3,2\n8,\n4,0\n";
        Reading.Refuse(Text, ":4: ");
        Assert.Equal([5, 3, 8, 4], Reading.Of(Text, new ReadSettings { Channels = ["a"] }).Channels[0]);
        Assert.Contains("\"b\" is left out", Reading.Of("a,b\n5,\n3,2\n8,\n4,\n").Warnings);
    }

    [Theory]
    [InlineData("1,25\n-0,5\n2,75\n", 1.25, 1)]
    [InlineData("1,25\n3,05\n2,75\n", 1.25, 1)]
    [InlineData("1,25E-03\n2,50E-03\n", 0.00125, 1)]
    [InlineData("U [V]\n1,25\n3,5\n2,75\n", 1.25, 1)]
    [InlineData("1,25\n3\n2,75\n4\n1\n", 1.25, 1)]
    [InlineData("\"1,25\"\n\"3,5\"\n", 1.25, 1)]
    [InlineData("a,b\n1,25\n3,15\n2,75\n", 1, 2)]
    [InlineData("7,25\n3,-5\n2,75\n", 7, 2)]
    [InlineData("7,120\n3,5\n2,75\n", 7, 2)]
    [InlineData("1000,301\n1010,322\n1020,317\n", 301, 1)]
    [InlineData("7,5 2,25\n3,5 1,75\n", 7.5, 2)]
    [InlineData("a;b\n1.234,5;2\n987,25;1\n", 1234.5, 2)]
    [InlineData("a;b\n1.024;2,5\n987;1,25\n1.100;1\n", 1024, 2)]
    [InlineData("a,b\n\"1,234.5\",2\n987.25,1\n", 1234.5, 2)]
    [InlineData("a;b\n1\u00A0234,5;2\n987,25;1\n", 1234.5, 2)]
    [InlineData("a;b\n1'234.5;2\n987.25;1\n", 1234.5, 2)]
    [InlineData("a;b\n1,234;2\n2,468;1\n", 1.234, 2)]
    [InlineData("−1.5\n+2\n.5\n3.\n", -1.5, 1)]
    [InlineData("0x7FF\n0x800\n", 2047, 1)]
    [InlineData("1.5D+02\n1.0D-01\n", 150, 1)]
    public void Marks_AreToldApart(string text, double first, int channelCount)
    {
        Reading reading = Reading.Of(text);
        Assert.Equal((first, channelCount), (reading.Channels[0][0], reading.Channels.Length));
    }

    [Theory]
    [InlineData("n;v\n7;1.024\n3;987\n", ',', 1024)]
    [InlineData("n;v\n7;1.024\n3;987\n", '.', 1.024)]
    [InlineData("n,v\n7,\"1,024\"\n3,987\n", '.', 1024)]
    [InlineData("n,v\n7,\"1,024\"\n3,987\n", ',', 1.024)]
    public void ThousandsOrDecimals_AreNotGuessed(string text, char mark, double value)
    {
        Reading.Refuse(text, ":2: ", "024", "--decimal");
        Assert.Equal(value, Reading.Of(text, new ReadSettings { DecimalMark = mark }).Channels[1][0]);
    }

    [Theory]
    [InlineData("t (s),kind,v", "{0},{1},{2}", "ABABABABABAB", "B")]
    [InlineData("t (s),kind,v", "{0},{1},{2}", "ABBAABABBABA", "B")]
    [InlineData("t (s),device_id,v", "{0},{1},{2}", "121212121212", "2")]
    [InlineData("", "{0}.5,{1},{2}", "121212121212", "2")]
    [InlineData("t (s),mux,v", "{0},{1},{2}", "010101010101", "1")]
    [InlineData("", "sensor: {1}, value: {2}", "ABABABABABAB", "B")]
    public void RowsOfSeveralSensors_AreReadOneAtATime(string header, string row, string turns, string second)
    {
        int seen = 0;
        IEnumerable<string> rows = turns.Select(
            (name, n) =>
                string.Format(CultureInfo.InvariantCulture, row, n, name, $"{name}" == second ? 1013 + seen++ % 3 : 20)
        );
        string text = string.Join('\n', rows.Prepend(header));
        Reading.Refuse(text, "several sensors", "--sensor");
        var one = new ReadSettings { Sensor = second, RateHz = 1 };
        Assert.Equal([[1013, 1014, 1015, 1013, 1014, 1015]], Reading.Of(text, one).Channels);
        Assert.Equal(12, Reading.Of(text, one with { Sensor = "all" }).Channels[^1].Length);
    }

    [Theory]
    [InlineData("door", "shut shut shut open open open open shut shut shut open open shut shut")]
    [InlineData("day", "Mon Tue Wed Thu Fri Sat Sun Mon Tue Wed Thu Fri Sat Sun")]
    public void AColumnOfStates_IsNoSensor(string heading, string states)
    {
        IEnumerable<string> rows = states.Split(' ').Select((state, n) => $"{n},{state},{(state[0] == 'o' ? 500 : n)}");
        Assert.Equal(14, Reading.Of(string.Join('\n', rows.Prepend($"t (s),{heading},lux"))).Channels[0].Length);
    }

    [Fact]
    public void RowsThatLoseTheirSeparatorToo_StillLeaveTheTimeNoSignal()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 40).Select(n => n < 5 ? $"{n}.5,{n * n}" : $"{n}.5");
        Assert.Equal([[0, 1, 4, 9, 16]], Reading.Of(string.Join('\n', rows.Prepend("Time (s),v"))).Channels);
    }

    [Fact]
    public void PrefixesInAColumn_AreBroughtToOneUnit() =>
        Assert.Equal([1.5, 0.9, 2], Reading.Of("1.5V\n900mV\n2 V\n").Channels[0]);

    [Fact]
    public void ALineBreakInQuotes_StaysInItsCell()
    {
        const string Text = "\"Time\n(ms)\",note,v\n0,\"two\nlines\",5\n10,,3\n20,,4\n30,,6\n";
        Assert.Equal([5, 3, 4, 6], Reading.Of(Text).Channels[0]);
        Assert.Equal(100, Reading.Of(Text).RateHz!.Value, 9);
        Reading.Refuse($"{Text}40,,x\n", ":8: ");
    }

    [Theory]
    [InlineData("", ",", "\n")]
    [InlineData("", " ", "")]
    [InlineData("[", ", ", "]\n")]
    public void OneLongRow_IsOneChannel(string open, string separator, string close)
    {
        double[] values = [.. Enumerable.Range(0, 60_000).Select(n => n * 37 % 1001 - 500.0)];
        Assert.Equal(
            [values],
            Reading.Of(open + string.Join(separator, values.Select(v => $"{v:0}")) + close).Channels
        );
    }

    [Theory]
    [InlineData("PK\x03\x04xl/workbook.xml", "as CSV")]
    [InlineData("fLaC....", "FLAC")]
    public void OtherFormats_AreNamed(string start, string mention) => Reading.Refuse(start, mention);

    [Fact]
    public void BinaryAndEndlessLines_AreRefused()
    {
        byte[] noise = new byte[5000];
        new Random(1).NextBytes(noise);
        Assert.Contains("--input-format s16", Assert.Throws<InputException>(() => Reading.Of(noise)).Message);
        Reading.Refuse($"1\n2\n{new string('7', 300_000)}\n", ":3: ", "limit");
    }

    [Fact]
    public void Numbers_ParseAsTheRuntimeParsesThem()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 50_000; trial++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-25, 25));
            string text = value.ToString($"{"FGEe"[random.Next(4)]}{random.Next(1, 20)}", CultureInfo.InvariantCulture);
            Assert.True(NumberText.TryParse(text.Replace('.', ','), ',', out double parsed), text);
            Assert.True(double.Parse(text, CultureInfo.InvariantCulture) == parsed, text);
        }
    }
}
