using System.Text;
using Microsoft.AspNetCore.Http;

namespace Ham.Service;

/// <summary>Reads a submission from a request's multipart form.</summary>
internal static class UploadForm
{
    public const string ByName = "byName", SkipData = "skipData";
    private const string StudyName = "study.yaml";

    /// <summary>Reads the form for <paramref name="answer"/>, and gives each refusal its status.</summary>
    public static async Task<IResult> Answer(
        HttpRequest request, ServerOptions options, PluginCatalog catalog, Func<Submission, Task<IResult>> answer, bool needsStudy = true)
    {
        try
        {
            return await answer(await Read(request, catalog, needsStudy));
        }
        catch (BadHttpRequestException exception) when (exception.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            return Results.Problem($"The upload is over this server's limit of {Limits.Megabytes(options.UploadBytes)}.", statusCode: exception.StatusCode);
        }
        catch (Exception exception) when (exception is HamException or InvalidDataException or IOException)
        {
            var cause = exception is HamException
                ? StudyAdvice.Reword(exception.Message)
                : $"The upload is not a complete multipart form, or has more than the limit of {ServerOptions.FormParts} parts.";
            return Results.Problem(cause, statusCode: StatusCodes.Status400BadRequest);
        }
        catch (QueueFullException exception)
        {
            request.HttpContext.Response.Headers.RetryAfter = "10";
            return Results.Problem(exception.Message, statusCode: StatusCodes.Status429TooManyRequests);
        }
    }

    /// <summary>Whether the request's query has <c>name=true</c>.</summary>
    public static bool Asks(HttpRequest request, string name) => request.Query[name].ToString() switch
    {
        "" or "false" => false,
        "true" => true,
        var other => throw new HamException($"'{name}' must be true or false, not '{Names.Clip(other)}'."),
    };

    private static async Task<Submission> Read(HttpRequest request, PluginCatalog catalog, bool needsStudy)
    {
        var form = request.HasFormContentType ? await Receive(request) : FormCollection.Empty;
        var studies = needsStudy ? await Parts(form, JobFile.StudyRole, StudyName) : [new JobFile(JobFile.StudyRole, StudyName, [])];
        if (studies is not [var study])
        {
            throw new HamException("Send multipart/form-data with one study in the field 'study' and its data in the field 'data'.");
        }

        var modelName = $"model{catalog.All<IModelLanguage>().Select(language => language.Extension).FirstOrDefault()}";
        List<JobFile> uploads = [.. await Parts(form, DataUploads.Main, "data.csv"), .. await Parts(form, ModelUploads.Field, modelName)];
        return new Submission(study, uploads, Asks(request, ByName));
    }

    /// <summary>ASP.NET Core keeps a large upload in the temporary folder while it arrives.</summary>
    private static async Task<IFormCollection> Receive(HttpRequest request)
    {
        try
        {
            return await request.ReadFormAsync(request.HttpContext.RequestAborted);
        }
        catch (Exception exception) when (TemporaryFolderException.IsCause(exception))
        {
            throw new TemporaryFolderException(exception);
        }
    }

    /// <summary>A field's files, or its plain text as a file.</summary>
    private static async Task<List<JobFile>> Parts(IFormCollection form, string field, string defaultName)
    {
        var texts = form[field].Where(text => !string.IsNullOrEmpty(text));
        List<JobFile> parts = [.. texts.Select(text => new JobFile(field, defaultName, Encoding.UTF8.GetBytes(text!)))];
        var files = form.Files.GetFiles(field);
        foreach (var (file, name) in files.Zip(UploadNames.For([.. files.Select(file => file.FileName)])))
        {
            await using var stream = file.OpenReadStream();
            parts.Add(new JobFile(field, name, new byte[file.Length]) { SentName = file.FileName });
            await stream.ReadExactlyAsync(parts[^1].Content);
        }

        return parts;
    }
}
