using System.Text.RegularExpressions;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats.Meter;

/// <summary>
/// What portals call things, in English, German, French, Dutch, Danish, Norwegian and Swedish.
/// The patterns apply to a name as <see cref="Fold"/> leaves it.
/// </summary>
internal static partial class Words
{
    /// <summary>Lower-case words without accents, one space apart: "Zählerstand_kWh" is "zahlerstand kwh".</summary>
    public static string Fold(string name)
    {
        const string Accented = "àáâäåçèéêëîïôöøùûü³", Bare = "aaaaaceeeeiiooouuu3";
        var spelt = SignedFlow().Replace(name, flow => flow.Value[1] == '+' ? " import " : " export ")
            .Replace("/MWh", " per MWh", StringComparison.OrdinalIgnoreCase);
        var lower = WordStart().Replace(spelt, " ").ToLowerInvariant().Replace("æ", "ae");
        var letters = lower.Select(c => Accented.IndexOf(c) is >= 0 and var i ? Bare[i] : char.IsLetterOrDigit(c) ? c : ' ');
        return string.Join(' ', string.Concat(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    public static MeterUnit? Unit(string folded) =>
        Kwh().IsMatch(folded) ? MeterUnit.Kwh : Wh().IsMatch(folded) ? MeterUnit.Wh
        : Kw().IsMatch(folded) ? MeterUnit.Kw : Watt().IsMatch(folded) ? MeterUnit.W
        : Mwh().IsMatch(folded) ? MeterUnit.Mwh : null;

    [GeneratedRegex(@"^(home|house(hold)?|customer|site|building|haushalt|woning)( ?(id|no|number))?$")]
    public static partial Regex Home();

    [GeneratedRegex(
        @"\b(ean|esi ?id|mpan|mprn|nmi|icp|prm|pdl|gsrn|lclid|malo|pod)\b|za(e)?hlpunkt|messpunkt"
        + @"|lokation|ma(a)?le(r|nings)?punkt"
        + @"|(metering|usage|service|supply) point|point de livraison|anlaggning|matpunkt|aansluiting")]
    public static partial Regex Connection();

    [GeneratedRegex(@"^(id|(meter|za(e)?hler|compteur|maler|matar"
        + @"|account|anlagen?) ?(id|no|nr|number|nummer|serial( number)?)?)$")]
    public static partial Regex MeterId();

    [GeneratedRegex(@"^(units?|uom|unit of measure(ment)?|(mass|maß)?einheit|unite|eenheid|(male)?enhe[dt])$")]
    public static partial Regex UnitColumn();

    [GeneratedRegex(@"estimat|qualit|kvalit|kwalit|stat(us|ut)|validat|\bflag|\bval\b.*\best\b")]
    public static partial Regex Quality();

    [GeneratedRegex(
        @"^(e|s|f|est|sub)\b|estim|substit|interpol|calcul|ersatz|gescha|rechne"
        + @"|provis|voorlopig|ansla|bereg|berak|skatta|^l[23]$")]
    public static partial Regex Estimated();

    [GeneratedRegex(
        @"missing|invalid|not valid|no data|\bfehl|ungultig|nicht gultig|kein wert|manquant|ontbre|ongeldig|geen gegevens|mangl"
        + @"|ugyldig|sakna")]
    public static partial Regex Missing();

    [GeneratedRegex(
        @"^(a|m|0|ok|val|l1|w|g|read|good|false|no)?$|actual|measured|valid|gultig"
        + @"|gemessen|wahr|mesur|reel|gelezen|gemeten|\bmalt"
        + @"|matt|avlest|no consumption|geen verbruik")]
    public static partial Regex Actual();

    [GeneratedRegex(@"^(ersatzwert|substitute value)")]
    public static partial Regex Substitute();

    [GeneratedRegex(
        @"\b(type?|art|register|registre|channel|kanal|direction|sens|flow|tariff?|tarief|fuel|commodity|entity id)\b"
        + @"|obis|richt[ui]ng"
        + @"|r[ei]k?tning")]
    public static partial Regex Kind();

    /// <summary>Anything but active electric energy or power.</summary>
    [GeneratedRegex(
        @"\b(gas|gaz|m3|therms?|ccf|water|wasser|eau|k?var?h?|eur|usd|gbp|chf|dkk|nok|sek|kr|ore|pence|volts?|amps?|co2|cout|prix"
        + @"|[3-8] 8 \d)\b"
        + @"|cost|price|charge\b.*\b(p|standing)|standing|kost|preis|prijs|pris\b|betrag|bedrag|belop|montant|temp(\b|era)"
        + @"|rea[ck]ti[evf]|blind|indu[ck]ti|[ck]apa[cz]iti"
        + @"|voltage|spannung|humid|factor|aardgas|erdgas|gasver|eigendeckung|eigenverbrauch|self consum|duration|length|\bmax"
        + @"|\bmin\b")]
    public static partial Regex Other();

    [GeneratedRegex(
        @"e[xk]sport|export|return|received|feed ?in|to grid|surplus|einspeis|ruckspeis|rucklief"
        + @"|uberschuss|inje[ck]t|terug|[iu]n?nmat"
        + @"|levert til|leveret til|\b2 8 \d\b"
        + @"|\b(s[oa]lgt?|sold|salt|sald|vente|vendue?|verkauft?|verkocht|verkoop)\b")]
    public static partial Regex Export();

    [GeneratedRegex(@"produ[ck]|generat|erzeug|opwek|\bsolar\b|\bpv\b|\be18\b")]
    public static partial Regex Production();

    [GeneratedRegex(@"import|deliver|offtake|from grid|bezug|soutir|prelev|afname|levering|\but(t)?ak|uttag|\b1 8 \d\b")]
    public static partial Regex Import();

    [GeneratedRegex(@"consum|consom|usage|\bused?\b|verbrauch|verbruik|forbru[gk]|\be17\b")]
    public static partial Regex Consumption();

    /// <summary>Supplied to the home or by it, depending on who writes.</summary>
    [GeneratedRegex(@"liefer|abgabe|geleverd|livr[ea]|levere?t|levererad|supplied")]
    public static partial Regex EitherWay();

    [GeneratedRegex(@"^(electric(ity|ite)?|elektri[cs]it\w+|strom|stroom|el|(natural |erd|aard)?gas|gaz)$")]
    public static partial Regex Fuel();

    [GeneratedRegex(@"\b(net|netto|nette|saldo)\b")]
    public static partial Regex Net();

    [GeneratedRegex(@"\b([12] 8 0|total|totaal|totalt|gesamt|summe?)")]
    public static partial Regex Total();

    [GeneratedRegex(
        @"value|valeur|volum|wert\b|waarde|va(e)?rd[ie]|verdi|menge|ma?engde|mangd|quantit|kvant|energ|electri|power|leistung"
        + @"|puissance|vermogen|effekt|reading|demand|\b(state|load|strom)\b")]
    public static partial Regex Value();

    [GeneratedRegex(
        @"\b(t[1-4]|ht|nt|hp|hc|day|night|dag|nacht|natt?|jour|nuit|low|high|normaa?l|dal|piek|peak|shoulder|[12] 8 [1-4]|(tarif+"
        + @"|tarief|rate|electricity|register) ?[1-4])\b"
        + @"|(hoch|nieder|hoog|laag|dal|normaal)tarie?f|offpeak|pleine|creuse|(hog|lag|hoj|lav)last|controlled load")]
    public static partial Regex Tariff();

    [GeneratedRegex(@"(ler|ter)stand|stallning|[ck]umul|\b(index|register|counter|meter reading)\b")]
    public static partial Regex Register();

    [GeneratedRegex(@"start|begin|\b(from|von|ab|debut|van|fra|fran)\b")]
    public static partial Regex Start();

    [GeneratedRegex(@"\b[12] 8 \d\b")]
    public static partial Regex EnergyObis();

    /// <summary>The moment at which a meter was read, which is after the energy was used.</summary>
    [GeneratedRegex(@"(mess|ablese)zeitpunkt|horodate")]
    public static partial Regex ReadAt();

    [GeneratedRegex(@"\bA[+−-](?=$|[\s(\[:])")]
    private static partial Regex SignedFlow();

    [GeneratedRegex(@"(?<=\p{Ll}{2})(?=\p{Lu})")]
    private static partial Regex WordStart();

    [GeneratedRegex(@"kwh\b|kilowatt ?(h|stund|uur|tim)")]
    private static partial Regex Kwh();

    /// <summary>Not that of a price.</summary>
    [GeneratedRegex(@"(?<!\b(per|pro|par|euro?|usd|gbp|chf|dkk|nok|sek|kr) )\b(mwh\b|megawatt ?(h|stund|uur|tim))")]
    private static partial Regex Mwh();

    [GeneratedRegex(@"\bwh\b|\bwatt ?(h|stund|uur|tim)")]
    private static partial Regex Wh();

    [GeneratedRegex(@"\b(kw|kilowatts?)\b")]
    private static partial Regex Kw();

    [GeneratedRegex(@"\b(w|watts?)\b")]
    private static partial Regex Watt();
}
