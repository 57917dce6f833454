using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Hearthflex.Formats.Standards;

/// <summary>
/// An XML file without DTDs or entities, whose elements are found by name alone: publishers differ in namespaces.
/// </summary>
internal sealed class XmlFile
{
    /// <summary>Green Button and ENTSO-E documents nest fewer than ten deep.</summary>
    private const int MostDepth = 32;

    private readonly string _path;

    public XmlFile(string path)
    {
        _path = path;
        var text = WholeText.Read(path).TrimStart();

        // An ignored DTD defines nothing, so any use of its entities is an error with a line.
        var settings =
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreWhitespace = true };
        try
        {
            using var scan = XmlReader.Create(new StringReader(text), settings);
            while (scan.Read())
            {
                if (scan.Depth > MostDepth)
                {
                    throw Error(
                        (IXmlLineInfo)scan, $"elements are nested over {MostDepth} deep. Check that it is the right file.");
                }
            }

            using var reader = XmlReader.Create(new StringReader(text), settings);
            Root = XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException(
                $"{path}, line {Math.Max(1, error.LineNumber)}: "
                + $"the XML is damaged, is cut short or uses entities, which are off. "
                + "Fetch the file again.", error);
        }
    }

    public XElement Root { get; }

    public static IEnumerable<XElement> All(XElement? parent, string name) =>
        parent?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    public static XElement? First(XElement? parent, string name) => All(parent, name).FirstOrDefault();

    public static string? Text(XElement? parent, string name) =>
        First(parent, name)?.Value.Trim() is { Length: > 0 } text ? text : null;

    public static int Line(IXmlLineInfo place) => place.LineNumber;

    public double? Number(XElement? parent, string name, double least, double most) => Text(parent, name) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least
            && value <= most ? value
        : throw Error(First(parent, name)!, $"<{name}> is not a number from {least} to {most}. Fetch the file again.");

    public InputException Lacks(XElement parent, string name) =>
        Error(parent, $"<{parent.Name.LocalName}> has no valid <{name}>. Fetch the file again.");

    public InputException Error(IXmlLineInfo place, string causeAndRemedy) =>
        new($"{_path}, line {place.LineNumber}: {causeAndRemedy}");
}
