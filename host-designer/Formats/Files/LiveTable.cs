using System.Text;
using NanoFilter.Design;

namespace NanoFilter.Formats.Files;

/// <summary>Writes live rows as they arrive. A failure keeps both those rows and any earlier file.</summary>
internal static class LiveTable
{
    /// <summary>Returns how many rows there were. With none, a file stays as it was.</summary>
    public static long Write(string path, string header, IEnumerable<string> rows)
    {
        long count = 0;
        OutputFile.RequireDistinct(path);
        OutputFile.WriteBy(path, Fill, real =>
        {
            string growing = File.Exists(real) ? UnusedNameBeside(real) : real;
            try
            {
                using (var file = new FileStream(growing, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0))
                {
                    Fill(file);
                }

                if (count > 0 && growing != real)
                {
                    OutputFile.Commit(growing, real);
                }
            }
            catch (Exception error)
                when (count > 0 && (error is NanoFilterException || OutputFile.IsDiskFailure(error)))
            {
                var cause = error as NanoFilterException ?? OutputFile.Unwritable(error, null);
                string fix = $"{cause.Fix} {(growing == real ? path : growing)} keeps {Wording.Count(count, "row")}.";
                throw cause is RequirementException
                    ? new RequirementException(cause.Problem, fix)
                    : new DeviceException(cause.Problem, fix);
            }
            finally
            {
                if (count == 0)
                {
                    File.Delete(growing);
                }
            }
        });
        return count;

        void Fill(Stream stream) => Write(stream, header, rows, ref count);
    }

    public static void Write(Stream stream, string header, IEnumerable<string> rows, ref long count)
    {
        WriteLine(stream, header);
        foreach (string row in rows)
        {
            WriteLine(stream, row);
            count++;
        }
    }

    private static void WriteLine(Stream stream, string line)
    {
        long start = stream.CanSeek ? stream.Position : 0;
        try
        {
            stream.Write(Encoding.UTF8.GetBytes($"{line}\n"));
            stream.Flush();
        }
        catch (Exception error) when (stream.CanSeek && OutputFile.IsDiskFailure(error))
        {
            // Half a row would read as a wrong one.
            stream.SetLength(start);
            throw;
        }
    }

    public static string UnusedNameBeside(string path) =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n => Path.ChangeExtension(path, $"partial{(n > 1 ? $"-{n}" : "")}{Path.GetExtension(path)}"))
            .First(name => !Path.Exists(name));
}
