using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Knack.Tabletop;

internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Namespace + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);

    /// <summary>The numbers rounded, with blanks between them.</summary>
    public static string Whole(float[] numbers) =>
        string.Join(' ', numbers.Select(number => ((int)MathF.Round(number)).ToString(CultureInfo.InvariantCulture)));

    /// <summary>Captions hold the names of users' behaviours, and XML cannot carry every character.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => XmlConvert.IsXmlChar(c) ? c : '\uFFFD'));
}
