using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Reads a packages.config, in which a nanoFramework project lists its NuGet packages.</summary>
internal static partial class PackageList
{
    public const string FileName = "packages.config";

    /// <summary>Leaves out those that only take part in a build, such as style checkers.</summary>
    public static (string Id, string Version)[] Parse(byte[] file, string path)
    {
        try
        {
            XElement root = XDocument.Load(new MemoryStream(file), LoadOptions.SetLineInfo).Root!;
            return root.Name.LocalName != "packages"
                ? throw new XmlException($"It is a <{root.Name.LocalName}>, not <packages>.")
                :
                [
                    .. from package in root.Elements()
                    where package.Attribute("developmentDependency")?.Value.ToUpperInvariant() != "TRUE"
                    select (Attribute(package, "id", Id()), Attribute(package, "version", ExactVersion())),
                ];
        }
        catch (XmlException error)
        {
            throw new InputException(
                $"The list of packages cannot be read: {error.Message}",
                "Give each a line such as <package id=\"nanoFramework.CoreLibrary\" version=\"1.17.11\" />.",
                new Location(path)
            );
        }
    }

    /// <summary>A version without any label, such as "-preview.3".</summary>
    public static Version NumbersIn(string version) => Version.Parse(version.Split('-', '+')[0]);

    private static string Attribute(XElement package, string name, Regex form) =>
        package.Attribute(name)?.Value.Trim() is { } value && form.IsMatch(value)
            ? value
            : throw new XmlException($"The package on line {((IXmlLineInfo)package).LineNumber} has no valid {name}.");

    [GeneratedRegex(@"^\w[\w.-]*\z")]
    private static partial Regex Id();

    [GeneratedRegex(@"^[0-9]{1,9}(\.[0-9]{1,9}){1,3}([-+][\w.+-]+)?\z")]
    private static partial Regex ExactVersion();
}
