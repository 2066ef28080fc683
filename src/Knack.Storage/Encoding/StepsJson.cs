using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Knack.Rollouts;

namespace Knack.Storage;

/// <summary>
/// A rollout's steps as stored. Reading shares equal names and readings, which a long history repeats without end.
/// </summary>
internal sealed class StepsJson
{
    private const int LongestShared = 256;

    private readonly HashSet<string> words = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Reading> sureReadings = [];
    private readonly Dictionary<(string, bool), PolicyNote> notes = [];

    public static string Write(IReadOnlyList<Step> steps)
    {
        ArrayBufferWriter<byte> bytes = new();
        using (Utf8JsonWriter json = new(bytes))
        {
            Write(json, steps);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    public IReadOnlyList<Step> Read(ReadOnlySpan<byte> text)
    {
        Utf8JsonReader json = new(text, new JsonReaderOptions { MaxDepth = 1000 });
        json.Read();
        return ReadSteps(ref json);
    }

    private static void Write(Utf8JsonWriter json, IReadOnlyList<Step> steps)
    {
        json.WriteStartArray();
        foreach (Step step in steps)
        {
            json.WriteStartObject();
            json.WriteString(StoredWords.Kinds[(int)step.Kind], step.Name);
            json.WriteNumber("ticks", step.Duration.Ticks);
            WriteIfGiven(
                json, "purpose", step.Purpose == StepPurpose.Preparation ? null : StoredWords.Purposes[(int)step.Purpose]);
            WriteIfGiven(json, "result", step.Result == StepResult.Done ? null : StoredWords.Results[(int)step.Result]);
            WriteIfGiven(json, "reason", step.Reason);
            WriteIfGiven(json, "state", step.Reading?.State);
            WriteIfGiven(json, "unfamiliar", step.Reading?.Unfamiliarity);
            if (step.Reading is { Confidence: not 1 and double confidence })
            {
                json.WriteNumber("confidence", double.IsFinite(confidence) ? confidence : 0);
            }

            if (step.RecordingIndex is { } recording)
            {
                json.WriteNumber("recording", recording);
            }

            if (step.Score is { } score && double.IsFinite(score))
            {
                json.WriteNumber("score", score);
            }

            WriteIfGiven(json, "measures", step.Reading?.Measures);
            PosesJson.WriteIfGiven(json, "poses", step.Reading?.Poses);
            WriteIfGiven(json, "values", step.Values);
            WriteIfGiven(json, "choices", step.Choices?.ToDictionary(each => each.Key, each => new ArgumentValue(each.Value)));
            WriteIfGiven(json, "arguments", step.Arguments);
            WriteIfGiven(json, "version", step.Version);
            WriteIfGiven(json, "prepared", step.Prepared);
            WriteIfGiven(json, "cause", step.Cause is { } cause ? StoredWords.Causes[(int)cause] : null);
            if (step.Made is { } made)
            {
                json.WritePropertyName("made");
                JsonSerializer.Serialize(json, made, StoredJson.Default.MadeStart);
            }

            WriteIfGiven(json, step.Policy?.Followed == true ? "follows" : "policy", step.Policy?.Id);
            if (step.Policy?.Test is { } test)
            {
                json.WriteNumber("test", test);
            }

            if (step.Policy?.Json is { } rules)
            {
                json.WritePropertyName("rules");
                json.WriteRawValue(rules);
            }

            if (step.Inner.Count > 0)
            {
                json.WritePropertyName("inner");
                Write(json, step.Inner);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteIfGiven(Utf8JsonWriter json, string key, string? text)
    {
        if (text is not null)
        {
            json.WriteString(key, text);
        }
    }

    private static void WriteIfGiven(Utf8JsonWriter json, string key, IReadOnlyDictionary<string, double>? numbers)
    {
        if (numbers is null)
        {
            return;
        }

        json.WriteStartObject(key);
        foreach ((string name, double number) in numbers)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "null");
        }

        json.WriteEndObject();
    }

    private static void WriteIfGiven(Utf8JsonWriter json, string key, IReadOnlyDictionary<string, ArgumentValue>? values)
    {
        if (values is null)
        {
            return;
        }

        json.WriteStartObject(key);
        foreach ((string name, ArgumentValue value) in values)
        {
            if (value.Choice is { } choice)
            {
                json.WriteString(name, choice);
            }
            else
            {
                json.WriteNumber(name, value.Number);
            }
        }

        json.WriteEndObject();
    }

    private Dictionary<string, ArgumentValue> ReadArguments(ref Utf8JsonReader json)
    {
        Dictionary<string, ArgumentValue> values = [];
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string name = Word(ref json);
            values[name] = json.Read() && json.TokenType == JsonTokenType.String ? new(Word(ref json)) : new(json.GetDouble());
        }

        return values;
    }

    private Dictionary<string, double> ReadNumbers(ref Utf8JsonReader json)
    {
        Dictionary<string, double> numbers = [];
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string name = Word(ref json);
            numbers[name] = json.Read() && json.TokenType == JsonTokenType.Null ? double.NaN : json.GetDouble();
        }

        return numbers;
    }

    private PolicyNote Note(string id, bool followed) =>
        notes.GetValueOrDefault((id, followed)) ?? (notes[(id, followed)] = new(id, followed));

    private Step[] ReadSteps(ref Utf8JsonReader json)
    {
        List<Step> steps = new(8);
        while (json.Read() && json.TokenType == JsonTokenType.StartObject)
        {
            steps.Add(ReadStep(ref json));
        }

        return [.. steps];
    }

    private Step ReadStep(ref Utf8JsonReader json)
    {
        StepKind kind = (StepKind)StoredWords.Kinds.ValueOf(NextWord(ref json));
        string name = NextWord(ref json);
        (long ticks, int purpose, int result, double confidence, int? recording) = (0, 0, 0, 1, null);
        (string? reason, string? state, string? unfamiliar, Step[] inner) = (null, null, null, []);
        (Dictionary<string, double>? measures, Dictionary<string, double>? values) = (null, null);
        (string? version, string? prepared, PolicyNote? policy) = (null, null, null);
        Dictionary<string, ArgumentValue>? choices = null;
        Dictionary<string, ArgumentValue>? arguments = null;
        Dictionary<string, MeasuredPose?>? poses = null;
        double? score = null;
        ResetCause? cause = null;
        MadeStart? made = null;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string key = Word(ref json);
            json.Read();
            switch (key)
            {
                case "ticks": ticks = json.GetInt64(); break;
                case "purpose": purpose = StoredWords.Purposes.ValueOf(Word(ref json)); break;
                case "result": result = StoredWords.Results.ValueOf(Word(ref json)); break;
                case "reason": reason = Word(ref json); break;
                case "state": state = Word(ref json); break;
                case "unfamiliar": unfamiliar = Word(ref json); break;
                case "confidence": confidence = json.GetDouble(); break;
                case "recording": recording = json.GetInt32(); break;
                case "inner": inner = ReadSteps(ref json); break;
                case "measures": measures = ReadNumbers(ref json); break;
                case "poses": poses = PosesJson.Read(ref json); break;
                case "values": values = ReadNumbers(ref json); break;
                case "choices": choices = ReadArguments(ref json); break;
                case "arguments": arguments = ReadArguments(ref json); break;
                case "score": score = json.GetDouble(); break;
                case "version": version = Word(ref json); break;
                case "prepared": prepared = Word(ref json); break;
                case "cause": cause = (ResetCause)StoredWords.Causes.ValueOf(Word(ref json)); break;
                case "made": made = JsonSerializer.Deserialize(ref json, StoredJson.Default.MadeStart); break;
                case "policy" or "follows": policy = Note(Word(ref json), key == "follows"); break;
                case "test" when policy is not null: policy = policy with { Test = json.GetInt32() }; break;
                case "rules" when policy is not null:
                    policy = policy with { Json = JsonElement.ParseValue(ref json).GetRawText() };
                    break;
                default: throw new InvalidDataException($"a step has the unknown key '{key}'");
            }
        }

        return new(kind, name)
        {
            Duration = TimeSpan.FromTicks(ticks),
            Purpose = (StepPurpose)purpose,
            Result = (StepResult)result,
            Reason = reason,
            Reading = state is null ? null
                : confidence == 1 && unfamiliar is null && measures is null
                    ? sureReadings.GetValueOrDefault(state) ?? (sureReadings[state] = new(state))
                : new(state) { Confidence = confidence, Unfamiliarity = unfamiliar, Measures = measures, Poses = poses },
            Values = values,
            Choices = choices?.ToDictionary(each => each.Key, each => each.Value.ToString()),
            Arguments = arguments,
            Score = score,
            Version = version,
            Prepared = prepared,
            Cause = cause,
            Made = made,
            Policy = policy,
            RecordingIndex = recording,
            Inner = inner,
        };
    }

    private string NextWord(ref Utf8JsonReader json)
    {
        json.Read();
        return Word(ref json);
    }

    private string Word(ref Utf8JsonReader json)
    {
        if (json.ValueSpan.Length > LongestShared)
        {
            return json.GetString()!;
        }

        Span<char> buffer = stackalloc char[json.ValueSpan.Length];
        ReadOnlySpan<char> text = buffer[..json.CopyString(buffer)];
        if (!words.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? word))
        {
            words.Add(word = new(text));
        }

        return word;
    }
}
