using System.Text;
using Microsoft.AspNetCore.Http;

namespace Ham.Service;

/// <summary>A study with its data and model files, as a request brings them.</summary>
/// <param name="SentNames">The name that the client gave each file, under the safe name that the server uses.</param>
internal sealed record UploadForm(JobFile Study, IReadOnlyList<JobFile> Uploads, IReadOnlyDictionary<string, string> SentNames)
{
    /// <summary>Reads the form for <paramref name="answer"/>, and gives each refusal its status.</summary>
    public static async Task<IResult> Answer(HttpRequest request, ServerOptions options, PluginCatalog catalog, Func<UploadForm, Task<IResult>> answer)
    {
        try
        {
            return await answer(await Read(request, catalog));
        }
        catch (BadHttpRequestException exception) when (exception.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            return Results.Problem($"The upload is over this server's limit of {Limits.Megabytes(options.UploadBytes)}.", statusCode: exception.StatusCode);
        }
        catch (Exception exception) when (exception is HamException or InvalidDataException or IOException)
        {
            var cause = exception is HamException
                ? exception.Message
                : $"The upload is not a complete multipart form, or has more than the limit of {ServerOptions.FormParts} parts.";
            return Results.Problem(cause, statusCode: StatusCodes.Status400BadRequest);
        }
        catch (QueueFullException exception)
        {
            request.HttpContext.Response.Headers.RetryAfter = "10";
            return Results.Problem(exception.Message, statusCode: StatusCodes.Status429TooManyRequests);
        }
    }

    private static async Task<UploadForm> Read(HttpRequest request, PluginCatalog catalog)
    {
        var form = request.HasFormContentType ? await Receive(request) : FormCollection.Empty;
        if (await Parts(form, "study", "study.yaml") is not [var study])
        {
            throw new HamException("Send multipart/form-data with one study in the field 'study' and its data in the field 'data'.");
        }

        var modelName = $"model{catalog.All<IModelLanguage>().Select(language => language.Extension).FirstOrDefault()}";
        List<JobFile> uploads = [.. await Parts(form, DataUploads.Main, "data.csv"), .. await Parts(form, ModelUploads.Field, modelName)];
        var sentNames = form.Files.Select(file => file.FileName).DistinctBy(JobPlans.SafeName).ToDictionary(JobPlans.SafeName);
        return new UploadForm(study, uploads, sentNames);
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
        foreach (var file in form.Files.GetFiles(field))
        {
            await using var stream = file.OpenReadStream();
            parts.Add(new JobFile(field, JobPlans.SafeName(file.FileName), new byte[file.Length]));
            await stream.ReadExactlyAsync(parts[^1].Content);
        }

        return parts;
    }
}
