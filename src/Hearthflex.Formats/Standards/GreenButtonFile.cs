using System.Xml.Linq;
using static Hearthflex.Formats.Standards.XmlFile;

namespace Hearthflex.Formats.Standards;

/// <summary>Green Button (NAESB ESPI): an Atom feed whose links tie blocks of readings to their type and usage point.</summary>
internal static class GreenButtonFile
{
    /// <summary>ESPI's code for the unit.</summary>
    private const int WattHours = 72;

    // ESPI's codes for the direction of flow.
    private const int Forward = 1;
    private const int Net = 4;
    private const int Reverse = 19;

    /// <summary>Unix time in the year 2191.</summary>
    private const double LastSecond = 7e9;

    public static IEnumerable<ChannelValue> Read(string path, Action<Problem> warn)
    {
        var xml = new XmlFile(path);
        List<Entry> Entries(string name) => [.. All(xml.Root, name).Select(element => new Entry(element))];
        var points = Entries("UsagePoint");
        var readings = Entries("MeterReading");
        var types = Entries("ReadingType");
        var blocks = Entries("IntervalBlock");
        if (blocks.Count == 0)
        {
            throw xml.Error(
                xml.Root, "this XML has no Green Button <IntervalBlock>. Download the usage as Green Button XML or CSV.");
        }

        Entry? Only(List<Entry> entries, Entry block, string name) => entries.Count <= 1 ? entries.FirstOrDefault()
            : throw xml.Error(
                block.Element, $"no link says which <{name}> these readings belong to. Download each meter on its own.");
        var values = new List<ChannelValue>();
        var homes = new HashSet<string>();
        foreach (var block in blocks)
        {
            var reading = readings.Find(block.IsPartOf);
            var point = points.Find((reading ?? block).IsPartOf) ?? Only(points, block, "UsagePoint");
            var type = types.Find(one => reading is not null && reading.Related.Contains(one.Self))
                ?? Only(types, block, "ReadingType")
                ?? throw xml.Error(block.Element, "there is no <ReadingType> to give the unit. Download the whole feed.");
            if (Text(First(point?.Element, "ServiceCategory"), "kind") is null or "0")
            {
                var home = point?.Self.Split('/')[^1] ?? "";
                homes.Add(home);
                values.AddRange(Values(xml, block.Element, type.Element, home));
            }
        }

        foreach (var home in homes.Except(values.Select(value => value.Home)))
        {
            warn($"{path}: the usage point '{home}' has no electric energy in intervals of up to an hour, and was left out.");
        }

        // A net channel beside the import would count it twice.
        var importing = values.Where(value => value.Channel == $"{Forward}").Select(value => value.Home).ToHashSet();
        return values.Where(value => value.Channel != $"{Net}" || !importing.Contains(value.Home));
    }

    private static IEnumerable<ChannelValue> Values(XmlFile xml, XElement block, XElement type, string home)
    {
        int? Code(string name) => (int?)xml.Number(type, name, 0, ushort.MaxValue);
        var flow = Code("flowDirection") is { } code and not 0 ? code : Forward;

        // Commodities 1 and 2 are electricity; accumulations 1 to 3 and 9 are registers.
        if ((Code("uom") ?? throw xml.Lacks(type, "uom")) != WattHours || Code("commodity") > 2
            || Code("accumulationBehaviour") is 1 or 2 or 3 or 9 || flow is not (Forward or Net or Reverse))
        {
            yield break;
        }

        var perKwh = Math.Pow(10, 3 - (xml.Number(type, "powerOfTenMultiplier", -12, 12) ?? 0));
        var channel = $"{flow}";
        var usualQuality = Text(type, "defaultQuality");
        foreach (var reading in All(block, "IntervalReading"))
        {
            var start = xml.Number(reading, "start", 0, LastSecond) ?? throw xml.Lacks(reading, "start");
            var seconds = xml.Number(reading, "duration", 60, LastSecond) ?? xml.Number(type, "intervalLength", 60, LastSecond)
                ?? throw xml.Lacks(reading, "duration");
            var kwh = (xml.Number(reading, "value", -1e15, 1e15) ?? double.NaN) / perKwh;

            // Edited by hand, estimated from a reference day, interpolated, questionable, projected.
            var estimated = All(reading, "quality").Select(quality => quality.Value.Trim()).DefaultIfEmpty(usualQuality)
                .Any(quality => quality is "7" or "8" or "9" or "10" or "12");
            if (seconds <= NodaConstants.SecondsPerHour)
            {
                yield return new ChannelValue(
                    home, channel, flow == Reverse, (long)start, (int)seconds,
                    flow == Reverse ? -Math.Abs(kwh) : kwh, estimated, Line(reading));
            }
        }
    }

    private sealed class Entry(XElement element)
    {
        public XElement Element => element;

        public string Self { get; } = Links(element, "self").FirstOrDefault("");

        public string[] Related { get; } = [.. Links(element, "related")];

        private string Up { get; } = Links(element, "up").FirstOrDefault("");

        public bool IsPartOf(Entry owner) => owner.Related.Contains(Up) || owner.Related.Contains(Self)
            || (owner.Self != "" && Self.StartsWith(owner.Self + "/", StringComparison.Ordinal));

        private static IEnumerable<string> Links(XElement element, string relation) =>
            (element.Parent?.Parent?.Elements() ?? [])
            .Where(link => link.Name.LocalName == "link" && (string?)link.Attribute("rel") == relation)
            .Select(link => ((string?)link.Attribute("href") ?? "").TrimEnd('/')).Where(href => href != "");
    }
}
