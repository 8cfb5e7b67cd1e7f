namespace NanoFilter.Tests.Recordings;

/// <summary>Data loggers, simulators, spreadsheets and numerical programs.</summary>
internal static class SoftwareSamples
{
    private const string LabView =
        "LabVIEW Measurement\t\nWriter_Version\t2\nReader_Version\t2\nSeparator\tTab\nDate\t2024/02/01\nTime\t10:00:00.5\n"
        + "***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\tCOUNT\tCOUNT\t\nDate\t2024/02/01\t2024/02/01\t\n"
        + "Y_Unit_Label\tVolts\tVolts\t\nX0\t0.0E+0\t0.0E+0\t\nDelta_X\t0.001000\t0.001000\t\n***End_of_Header***\t\t\t\n"
        + "X_Value\tVoltage_0\tVoltage_1\tComment";

    public static TextSample[] All =>
        [
            new("LabVIEW", 1000, "Voltage_0|Voltage_1", LabView, "{1:F6}\t{4:F6}\t{5:F6}"),
            new("LabVIEW without times", 1000, "Voltage_0|Voltage_1", LabView.Replace('.', ','), "\t{4:F6}\t{5:F6}")
            {
                HasDecimalCommas = true,
            },
            new("LTspice", 1e5, "V(out)|I(R1)", "time\tV(out)\tI(R1)", "{1:e15}\t{4:e6}\t{5:e6}"),
            new("ngspice wrdata", 1e5, "ch1|ch2", "", " {1:e8} {4,15:e8}  {1:e8} {5,15:e8} "),
            new(
                "ngspice print",
                1e5,
                "v(1)",
                "Circuit: rc\nNo. of Data Rows : 59\n   Transient Analysis  Thu Feb  1 10:00:00  2024\n------------\n"
                    + "Index   time            v(1)            \n------------",
                "{0}\t{1:e6}\t{4:e6}\t{6}"
            )
            {
                Beside = ["", "", "\n\f\nIndex   time            v(1)            \n------------", ""],
            },
            new(
                "Audacity",
                44100,
                "ch1",
                "sample-data.txt   1 channel (mono)\nSample Rate: 44100 Hz. Sample values on linear scale.\n"
                    + "Length processed: COUNT samples 0.00227 seconds.\n\n",
                "{4:F5}"
            ),
            new("sox", 8000, "ch1|ch2", "; Sample Rate 8000\n; Channels 2", "{1,16} {4,15} {5,15} "),
            new("PhysioNet rdsamp -v", null, "MLII|V5", "       sample #\t   MLII\t     V5", "{0,15}\t{4,7}\t{5,7}"),
            new(
                "PhysioNet rdsamp -p -v",
                250,
                "MLII [mV]|V5 [mV]",
                "   Elapsed time\t   MLII\t     V5\n      (seconds)\t   (mV)\t   (mV)",
                "{1,15:F3}\t{4,7:F3}\t{5,7:F3}"
            ),
            new(
                "PhysioNet CSV",
                250,
                "ECG I [mV]",
                "'Time and date','ECG I'\n'hh:mm:ss.mmm dd/mm/yyyy','mV'",
                "'[{3:HH:mm:ss.fff dd/MM/yyyy}]',{4:F3}"
            ),
            new(
                "PhysioNet elapsed",
                250,
                "MLII [mV]",
                "'Elapsed time','MLII'\n'hh:mm:ss.mmm','mV'",
                "'0:{1:00.000}',{4:F3}"
            ),
            new("PhysioNet intervals", 250, "MLII [mV]", "'sample interval','MLII'\n'0.004 sec','mV'", "{0},{4:F3}"),
            new(
                "OpenBCI",
                250,
                "EXG Channel 0|EXG Channel 1",
                "%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n"
                    + "Sample Index, EXG Channel 0, EXG Channel 1, Timestamp, Timestamp (Formatted)",
                "{0:F1}, {4}, {5}, 17067816{1:00.000}, {3:yyyy-MM-dd HH:mm:ss.fff}"
            ),
            new(
                "phyphox",
                500,
                "Acceleration x [m/s^2]|Acceleration y [m/s^2]",
                "\"Time (s)\",\"Acceleration x (m/s^2)\",\"Acceleration y (m/s^2)\"",
                "{1:0.000000000E0},{4:0.000000000E0},{5:0.000000000E0}"
            ),
            new(
                "HOBO",
                1 / 900.0,
                "Temp, °F (LGR S/N: 1001, SEN S/N: 1001)",
                "\"Plot Title: Shed\"\n\"#\",\"Date Time, GMT-05:00\",\"Temp, °F (LGR S/N: 1001, SEN S/N: "
                    + "1001)\",\"Stopped (LGR S/N: 1001)\"",
                "{0},{3:MM/dd/yy hh:mm:ss tt},{4:F3},"
            )
            {
                Tail = "9999,02/20/24 10:03:11 AM,,Logged",
                Warning = "after the last whole row",
            },
            new(
                "Campbell TOA5",
                10,
                "BattV [Volts]|PTemp [Deg C]",
                "\"TOA5\",\"Mast\",\"CR1000\",\"1001\",\"CR1000.Std.32\",\"CPU:mast.CR1\",\"4242\",\"Fast\"\n"
                    + "\"TIMESTAMP\",\"RECORD\",\"BattV\",\"PTemp\"\n\"TS\",\"RN\",\"Volts\",\"Deg "
                    + "C\"\n\"\",\"\",\"Smp\",\"Smp\"",
                "\"{3:yyyy-MM-dd HH:mm:ss.FF}\",{0},{4},{5}"
            ),
            new(
                "Graphtec",
                10,
                "CH1 [degC]",
                "Sampling interval,100ms\nNo.,Date&Time,ms,CH1,Alarm\nNO.,Time,ms,degC,A1234",
                "{0},{3:yyyy/MM/dd HH:mm:ss},{3:fff},{4:+ 0.00;- 0.00},LLLL"
            ),
            new(
                "Multimeter",
                10,
                "Reading",
                "Start date:,02/01/2024\nSample interval:,0.100000\nReading #,Reading",
                "{0},{4:E6}"
            ),
            new("Load frame", 50, "Load [lbf]|Strain [ustrain]", "Time,Load,Strain\nsec,lbf,ustrain", "{1},{4},{5}"),
            new(
                "Watch",
                512,
                "ch1",
                "Recorded Date,2024-02-01 10:00:00 +0100\nSample Rate,512 hertz\n\nUnit,µV\n",
                "{4}"
            ),
            new("A rate in a comment", 250, "ch1", "# Lead II sampled at 250 Hz", "{4}"),
            new("Settings right of the data", 10, "V", "n,V,,Model,XY100", "{0},{4},,{6}")
            {
                Beside = ["Rate,10", "Gain,2", "Offset,0", "Probe,10", "Bits,12", "Gate,1", "Mode,3", "Slot,4", ","],
            },
            new("Settings left of every row", 10, "ch1", "", "{6},,{1},{4}")
            {
                Beside = ["Rate,10", "Gain,2", "Source,CH1", "Probe,10", "Bits,12", "Gate,1", "Mode,3", "Slot,4", ","],
            },
            new("Date and time apart", 1 / 60.0, "T [°C]", "Datum;Uhrzeit;T [°C]", "{3:dd.MM.yyyy};{3:HH:mm:ss};{4}")
            {
                HasDecimalCommas = true,
            },
            new("Date and time among spaces", 1, "ch1", "", "{3:yyyy/MM/dd HH:mm:ss} {4}"),
            new("Month by name", 0.5, "level", "when,level", "{3:dd-MMM-yyyy HH:mm:ss},{4}"),
            new("Daily", 1 / 86400.0, "flow", "date,flow", "{3:M/d/yyyy},{4}"),
            new("Log with a comma in its stamps", 100, "ch1", "", "{3:yyyy-MM-dd HH:mm:ss,fff};{4}"),
            new("Logger with text columns", 50, "ax|ay", "device,millis,ax,ay,state", "node-7,{2},{4},{5},{6}")
            {
                Beside = ["boot", "ok", "low", "ok"],
            },
            new("Settings under their names", 200, "a|b", "Sample Rate,Points\n200,COUNT\nindex,a,b", "{0},{4},{5}"),
            new("pandas", null, "a|b", ",a,b", "{0},{4},{5}"),
            new("pandas, unnamed columns", null, "0|1", ",0,1", "{0},{4},{5}"),
            new("pandas, saved twice", 100, "v", ",Unnamed: 0,time_ms,v", "{0},{0},{2},{4}"),
            new("NumPy savetxt", 100, "u|i", "# t_s u i", "{1:e18} {4:e18} {5:e18}"),
            new("Accelerometer", null, "x|y", "x,y", "{4},{5}"),
            new("R", 100, "v", "\"\",\"seconds\",\"v\"", "\"{0}\",{1},{4}"),
            new("Excel with a title", 100, "Voltage [V]", "Bench test 3,,\n,,\nTime (s),Voltage (V),", "{1},{4},")
            {
                Tail = ",,\n,,",
            },
            new("Excel with a separator line", null, "Volts", "sep=;\nn;Volts", "{0};{4}"),
            new("Excel with a total", 100, "U [V]", "sep=;\nt/s;U/V", "{1};{4}")
            {
                HasDecimalCommas = true,
                Tail = "Summe;12,5",
                Warning = "Summe",
            },
            new("Excel, decimal commas in quotes", 100, "U", "Zeit in s,U", "\"{1}\",\"{4}\"")
            {
                HasDecimalCommas = true,
            },
            new("Excel, minutes and seconds", 10, "v", "time,v", "{3:mm:ss.f},{4}"),
            new("One column of decimal commas", null, "Spannung", "Spannung", "{4}") { HasDecimalCommas = true },
            new(
                "Aligned columns",
                100,
                "Left side [V]|Right [V]",
                "Time (s)   Left side (V)   Right (V)",
                "{1,8:F2} {4,12:F2} {5,12:F2}"
            ),
            new("Markdown", 100, "v", "| t (ms) | v |\n|---|---|", "| {2} | {4} |"),
        ];
}
