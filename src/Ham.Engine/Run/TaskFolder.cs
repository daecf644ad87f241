using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Keeps each task's output as it ends, under the plan's fingerprint, so that only the very same work is ever reused.</summary>
internal sealed class TaskFolder(string outputFolder, StudyPlan plan)
{
    // The width of the vectors decides the last digits.
    private readonly string folder = Path.Combine(outputFolder, ".ham", "tasks", $"{plan.Fingerprint[..32]}-{Simd.Bits}");

    /// <summary>The outputs of an earlier run. One that cannot be read is simply computed again.</summary>
    public Dictionary<string, TaskOutput> Load()
    {
        var kept = new Dictionary<string, TaskOutput>();
        foreach (var task in plan.Tasks.Where(task => File.Exists(PathOf(task)) && task.Needs.All(need => kept.ContainsKey(need.Id) || need.Refusal is not null)))
        {
            try
            {
                if (JsonSerializer.Deserialize(File.ReadAllBytes(PathOf(task)), ResultJson.Format.TaskOutput) is { FormatVersion: StudyResults.CurrentVersion } output)
                {
                    kept[task.Id] = output;
                }
            }
            catch (JsonException)
            {
                continue;
            }
        }

        return kept;
    }

    /// <summary>A failure is not kept, since its cause may pass; nor, on loading, is anything that depended on one.</summary>
    public void Keep(StudyTask task, TaskOutput output)
    {
        if (output.Failure is null)
        {
            AtomicFile.Write(PathOf(task), JsonSerializer.SerializeToUtf8Bytes(output, ResultJson.Format.TaskOutput), durable: false);
        }
    }

    /// <summary>Removes what other versions of the study left, once this one's results have replaced theirs.</summary>
    public void RemoveOthers()
    {
        var parent = Path.GetDirectoryName(folder)!;
        foreach (var other in Directory.Exists(parent) ? Directory.GetDirectories(parent).Where(other => other != folder) : [])
        {
            Directory.Delete(other, recursive: true);
        }
    }

    private string PathOf(StudyTask task) => Path.Combine(folder, $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(task.Id)))[..32]}.json");
}
