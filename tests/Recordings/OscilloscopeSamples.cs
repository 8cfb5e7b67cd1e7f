namespace NanoFilter.Tests.Recordings;

internal static class OscilloscopeSamples
{
    public static TextSample[] All =>
        [
            new(
                "Keysight InfiniiVision",
                1e6,
                "1 [Volt]|2 [Volt]",
                "x-axis,1,2\nsecond,Volt,Volt\n-2.0E-06,,\n-1.0E-06,,",
                "{1:+0.000000E+00},{4:E6},{5:E6}"
            )
            {
                Warning = "looks like a row",
            },
            new("Keysight, with blanks at the end", 1e6, "2 [Volt]", "x-axis,2\nsecond,Volt", "{1:E6},{4:E6}")
            {
                Tail = "+1.0E+00,",
                Warning = "after the last whole row",
            },
            new(
                "Keysight Infiniium",
                2e10,
                "ch1",
                "Revision:,0\nType:,interpolation\nStart:,0\nPoints:,COUNT\nCount:,1\nXDispRange:,1.0E-07\nXInc:,5.0E-11\n"
                    + "XOrg:,0.0E+00\nXUnits:,second\nYInc:,1.3E-04\nFrame:,DSO9254A:MY0001\nDate:,1 FEB "
                    + "2024\nTime:,10:00:00:12\nData:,",
                "{1:E8},{4:E5}"
            ),
            new("Tektronix TDS", 5e9, "ch1", "", "{6},,{1:00.000000000000},{4,9:F5},")
            {
                Beside =
                [
                    "Record Length,",
                    "Sample Interval,2.000000e-10",
                    "Trigger Point,1.25e+03",
                    ",",
                    "Source,CH1",
                    ",",
                ],
            },
            new("Tektronix DPO7000", 1e9, "ch1", "", "{6},{1:E8},{4:E8}")
            {
                Beside =
                [
                    "\"Trigger Point\",500,\"Samples\"",
                    "\"Sample Interval\",1.0E-009,s",
                    "\"Trigger Time\",0.3,s",
                    "\"\",,",
                    ",,",
                ],
            },
            new("Tektronix, two channels side by side", 1e4, "ch1|ch2", "", "{6},,{1:F6},{4},,{6},,{1:F6},{5},")
            {
                Beside = ["Sample Interval,1e-4", "Source,CH1", ","],
            },
            new(
                "Tektronix MSO",
                2.5e8,
                "CH1|CH2",
                "Model,MSO2024B\nFirmware Version,1.56\n\nPoint Format,Y,\nHorizontal Units,S,\nHorizontal "
                    + "Scale,4e-06,\n"
                    + "Sample Interval,4e-09,\nFilter Frequency,2e+08,\nRecord Length,COUNT,\nGating,0.0% to 100.0%,\n"
                    + "Probe Attenuation,10,10\nVertical Units,V,V\nVertical Offset,0,0\nVertical "
                    + "Scale,2,2\nLabel,,\nTIME,CH1,CH2",
                "{1:e5},{4},{5}"
            ),
            new(
                "LeCroy",
                1e10,
                "Ampl",
                "LECROYWR610Zi,12345,Waveform\nSegments,1,SegmentSize,COUNT\nSegment,TrigTime,TimeSinceSegment1\n"
                    + "#1,01-Feb-2024 10:00:00,0\nTime,Ampl",
                "{1:g7},{4}"
            ),
            new("Rohde & Schwarz RTB", 1.25e9, "C1 [V]|C2 [V]", "in s,C1 in V,C2 in V", "{1:E5},{4:E5},{5:E5}"),
            new("Rohde & Schwarz HMO", 1e5, "CH1 [V]", "[s],CH1[V]", "{1:E5},{4:E3}"),
            new(
                "Rohde & Schwarz RTH",
                5e6,
                "CH1|CH2",
                "Model;RTH1004;\nSerialNumber;100001;\nAcquisition Time Stamp;2024-02-01 "
                    + "10:00:00.123456789;2024-02-01 10:00:00.123456789\n"
                    + "Horizontal Unit;s;\nRecord Length;COUNT;\nSample Interval;2e-07;\nVertical "
                    + "Scale;1;2\n;;\nTIME;CH1;CH2",
                "{1:g6};{4};{5}"
            ),
            new(
                "Siglent SDS1000X",
                1e8,
                "CH1 [Volt]|CH2 [Volt]",
                "Record Length,Analog:COUNT\nSample Interval,CH1:1.0E-08 CH2:1.0E-08\nVertical Units,CH1:V CH2:V\n"
                    + "Horizontal Scale,0.00001\nModel Number,SDS1104X-E\nSource,CH1,CH2\nSecond,Volt,Volt",
                "{1:F11},{4:F5},{5:F5}"
            ),
            new(
                "Siglent SDS1000CML",
                2.5e6,
                "CH1 [Volt]",
                "Record Length,COUNT,,Source,CH1\nSample Interval,CH1:0.0000004,,Second,Volt",
                "{6},,{1:F11},{4:F5}"
            )
            {
                Beside = ["Vertical Unit,CH1:V", "Vertical Scale,CH1:1.00", "Horizontal Scale,0.0005", ","],
            },
            new(
                "Rigol DS1000Z",
                2e9,
                "CH1 [Volt]|CH2 [Volt]",
                "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-3.000000e-07,5.000000e-10",
                "{0},{4:0.00e+00},{5:0.00e+00},"
            ),
            new("Rigol DHO", 1.25e6, "CH1V", "CH1V,t0 =-5.000000e-03, tInc = 8.000000e-07,", "{4:e6},,"),
            new("Rigol MSO5000", 1e9, "CH1 [V]|CH2 [V]", "Time(s),CH1(V),CH2(V)", "{1:+0.000000E+00},{4:E6},{5:E6}"),
            new(
                "Owon",
                5e6,
                "CH1_Voltage [mV]",
                "Channel\t\t:,CH1\nFrequency\t:,F=1.5kHz\nPeriod \t:,T=667us\nVertical pos\t:,0.00mV\nProbe "
                    + "attenuation :,1X\n"
                    + "Voltage per ADC value:,20.00mV\nTime interval\t:,0.20uS\n\nindex,CH1_Voltage(mV)",
                "{0},{4:F2}"
            ),
            new("Hantek", null, "ch1", "#CHANNEL:CH1\n#CLOCK=200uS\n#SIZE=COUNT\n#UNITS:V\n", "{4:F3}"),
            new("Hantek 6022", 1e5, "CH1 [V]|CH2 [V]", "\"t / s\",\"CH1 / V\",\"CH2 / V\"", "{1},{4},{5}"),
            new(
                "GW Instek",
                2.5e6,
                "Waveform Data",
                "Memory Length,COUNT,\nTrigger Level,1.2e+00,\nSource,CH1,\nVertical "
                    + "Scale,1.0e+00,\nHorizontal Scale,2.5e-04,\n"
                    + "Sampling Period,4.000000e-07,\nFirmware,V1.09,\nTime, ,\nMode,Fast,\nWaveform Data,",
                "{4},"
            ),
            new(
                "Yokogawa",
                6.25e7,
                "ch1|ch2",
                "\"Header Size\",9\n\"Model Name\",\"DLM2000\"\n\"TraceName\",\"CH1 \",\"CH2 "
                    + "\"\n\"BlockSize\",COUNT,COUNT\n"
                    + "\"VUnit\",\"V \",\"V \"\n\"SampleRate\",62500000,62500000\n\"HResolution\",1.6E-08,1.6E-08\n\"HOffset\",-1E-04,-1E-04\n",
                ",{4:E3},{5:E3}"
            ),
            new(
                "PicoScope",
                1e4,
                "Channel A [V]|Channel B [mV]",
                "Time,Channel A,Channel B\n(ms),(V),(mV)\n",
                "{2:F8},{4:F8},{5:F8}"
            ),
            new("PicoScope in German", 1e4, "Kanal A [V]", "Zeit;Kanal A\n(ms);(V)\n", "{2:F8};{4:F8}")
            {
                HasDecimalCommas = true,
            },
            new(
                "Digilent WaveForms",
                8e5,
                "Channel 1 [V]|Channel 2 [V]",
                "#Digilent WaveForms Oscilloscope Acquisition\n#Device Name: Discovery2\n#Date Time: "
                    + "2024-02-01 10:00:00.123\n"
                    + "#Sample rate: 800000Hz\n#Samples: COUNT\n#Channel 1: Range: 500 mV/div Offset: 0 V\n\n"
                    + "Time (s),Channel 1 (V),Channel 2 (V)",
                "{1},{4},{5}"
            ),
            new(
                "sigrok",
                2e5,
                "V DC|V DC 2",
                "; CSV generated by libsigrok 0.5.2\n; from Demo on Thu Feb  1 10:00:00 2024\n; Channels "
                    + "(2/13): A0, A1\n"
                    + "; Samplerate: 200 kHz\nV DC,V DC",
                "{4},{5}"
            ),
            new(
                "Saleae Logic 1",
                6.25e5,
                "Channel 0-Analog|Channel 1-Analog",
                "Time [s], Channel 0-Analog, Channel 1-Analog",
                "{1:F15}, {4:F6}, {5:F6}"
            ),
            new(
                "Saleae Logic 2, ISO times",
                1e4,
                "Channel 0",
                "Time [s],Channel 0",
                "{3:yyyy-MM-ddTHH:mm:ss.fffffff}00+00:00,{4:F3}"
            ),
            new("Units in the cells", 1e3, "CH1 [V]", "Time,CH1", "{2:F1}ms,{4} V"),
        ];
}
