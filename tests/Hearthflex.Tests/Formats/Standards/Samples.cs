namespace Hearthflex.Tests.Formats.Standards;

/// <summary>Small files of each format. Their day is 2025-01-06.</summary>
internal static class Samples
{
    public const string Dwd = "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor\n  44;2025010600; 3;  -1.5; 90.0;eor\n"
        + "  44;2025010601; 3;-999;-999;eor\n  44;2025010602; 3;   2.5; 80.0;eor\n";

    public const string Forecast = """
        {"utc_offset_seconds":3600,"hourly_units":{"temperature_2m":"°F"},"hourly":{
        "time":["2025-01-06T01:00","2025-01-06T02:00","2025-01-06T03:00"],"temperature_2m":[32,50,null],"shortwave_radiation":[100,300,null]}}
        """;

    public const string Elia = "Datetime;Resolution code;Positive imbalance price;Negative imbalance price\n"
        + "2025-01-06T01:15:00+01:00;PT15M;-20.5;30.5\n2025-01-06T01:00:00+01:00;PT15M;10.5;40.5\n";

    public static string Feed(params string[] entries) =>
        $"<feed xmlns='http://www.w3.org/2005/Atom'>\n{string.Concat(entries)}</feed>";

    /// <summary>A usage point's channel of hourly values.</summary>
    public static string Channel(string point, int flow, int power, int[] values, int unit = 72, int quality = 19) => $"""
        <entry><link rel='self' href='UsagePoint/{point}'/><content><UsagePoint/></content></entry>
        <entry><link rel='self' href='UsagePoint/{point}/MeterReading/{flow}'/><link rel='related' href='Type/{point}{flow}'/>
        <content><MeterReading/></content></entry>
        <entry><link rel='self' href='Type/{point}{flow}'/><content><ReadingType><flowDirection>{flow}</flowDirection>
        <powerOfTenMultiplier>{power}</powerOfTenMultiplier><uom>{unit}</uom></ReadingType></content></entry>
        <entry><link rel='self' href='UsagePoint/{point}/MeterReading/{flow}/IntervalBlock/1'/><content><IntervalBlock>
        {string.Concat(values.Select((value, i) => $"<IntervalReading><ReadingQuality><quality>{quality}</quality></ReadingQuality>"
            + $"<timePeriod><duration>3600</duration><start>{1736121600 + 3600 * i}</start></timePeriod><value>{value}</value></IntervalReading>"))}
        </IntervalBlock></content></entry>
        """;

    public static string Nem12(string suffix, string unit, int minutes, string value, string quality = "A") =>
        $"200,a,E1B1Q1,1,{suffix},,9,{unit},{minutes},\n300,20250106,{string.Join(',', Enumerable.Repeat(value, 1440 / minutes))},{quality},,,,\n";

    public static string Entsoe(params string[] series) =>
        $"<Publication_MarketDocument>\n{string.Concat(series)}</Publication_MarketDocument>";

    /// <summary>An hour of prices.</summary>
    public static string Auction(string area, int sequence, int minutes, params (int Position, int Price)[] points) => $"""
        <TimeSeries><in_Domain.mRID>{area}</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name>
        <price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>A03</curveType>
        <classificationSequence_AttributeInstanceComponent.position>{sequence}</classificationSequence_AttributeInstanceComponent.position>
        <Period><timeInterval><start>2025-01-06T00:00Z</start><end>2025-01-06T01:00Z</end></timeInterval><resolution>PT{minutes}M</resolution>
        {string.Concat(points.Select(point => $"<Point><position>{point.Position}</position><price.amount>{point.Price}</price.amount></Point>"))}
        </Period></TimeSeries>
        """;

    public static string EntsoeCsv(params string[] periods) => "\"MTU (CET/CEST)\",\"Area\",\"Day-ahead Price (EUR/MWh)\"\n"
        + string.Concat(periods.Select((period, i) => $"\"{period}\",\"BZN|BE\",\"{i}.00\"\n"));

    public static string Epw(params string[] dates) =>
        "LOCATION,Zürich,,CHE,,1,47.4,8.5,1.0,400\n" + string.Concat(Enumerable.Repeat("COMMENTS\n", 7))
        + string.Concat(dates.Select((date, i) => $"{date},1,0,?,{i},0,0,0,0,0,0,50\n"));
}
