using System.Diagnostics;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using ClosedXML.Excel;
using Parquet;
using Parquet.Schema;

namespace Ham.Tests;

public sealed class FileFormatTests : IDisposable
{
    private static readonly byte[] Csv = "date,price\n2001-01-01,75.51\n2001-02-01,76.39\n2001-03-01,75.68\n"u8.ToArray();
    private static readonly double[] Prices = [75.51, 76.39, 75.68];
    private static readonly DateTime[] Months = [new(2001, 1, 1), new(2001, 2, 1), new(2001, 3, 1)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Packed_files_read_as_what_they_hold()
    {
        AssertPrices(Gzipped(Csv));
        AssertPrices([.. Gzipped(Csv[..20]), .. Gzipped(Csv[20..])]);
        AssertPrices(Zipped(("data/", []), ("data/prices.csv", Csv), ("__MACOSX/data/._prices.csv", [1]), ("README.txt", [65])));
        AssertPrices(Zipped(("prices.csv.gz", Gzipped(Csv))));
        AssertPrices(Zipped(("workbook.xlsx", Workbook("0", Months[0].ToOADate(), formatted: true))));
    }

    [Fact]
    public void A_gzip_file_cut_anywhere_is_refused()
    {
        var whole = Gzipped(Csv);

        Assert.All(Enumerable.Range(2, whole.Length - 2), length => Assert.Contains("cut short", Refusal(whole[..length])));
    }

    [Fact]
    public void A_zip_archive_that_cannot_be_trusted_is_refused_with_the_cause()
    {
        var changed = Zipped(("prices.csv", Csv));
        changed[changed.AsSpan().IndexOf("76.39"u8)] = (byte)'9';

        Assert.Contains("checksum", Refusal(changed));
        Assert.Contains("'gold.csv', 'oil.csv'", Refusal(Zipped(("gold.csv", Csv), ("oil.csv", Csv))));
        Assert.Contains("no file in it", Refusal(Zipped()));
        Assert.Contains("archives within archives", Refusal(Gzipped(Zipped(("a.gz", Gzipped(Csv))))));
    }

    [Fact]
    [Slow]
    public void Unpacking_stops_at_the_limit()
    {
        var megabyte = Gzipped(new byte[1 << 20]);
        var declaredLarge = Zipped(("prices.csv", Csv));
        const int SizeInDirectoryEntry = 24;
        BitConverter.GetBytes(1 << 30).CopyTo(declaredLarge, declaredLarge.AsSpan().IndexOf("PK\u0001\u0002"u8) + SizeInDirectoryEntry);

        Assert.Contains("limit of 256 MB", Refusal([.. Enumerable.Repeat(megabyte, 257).SelectMany(member => member)]));
        Assert.Contains("limit of 256 MB", Refusal(declaredLarge));
    }

    [Theory]
    [InlineData("X\n\0\0\0\u0003\0\u0004", false, "data", "readRDS")]
    [InlineData("X\n\0\0\0\u0002\0\u0004", true, "data", "readRDS")]
    [InlineData("RDX3\nX\n\0\0\0\u0003", true, "data", "load(")]
    [InlineData("\u00FD7zXZ\0\0", false, "data.rds", "readRDS")]
    [InlineData("BZh91AY&SY", false, "data.RData", "load(")]
    [InlineData("BZh91AY&SY", false, "data", "bzip2 -dc")]
    public void An_R_file_is_named_with_the_way_to_export_it(string start, bool gzipped, string name, string advice)
    {
        var bytes = Encoding.Latin1.GetBytes(start);

        var message = Refusal(gzipped ? Gzipped(bytes) : bytes, name);

        Assert.Contains(advice, message);
        Assert.Contains("write.csv", message);
    }

    [Theory]
    [InlineData("true", 35430, true)]
    [InlineData("1", 35430, true)]
    [InlineData("true", 35430, false)]
    [InlineData("false", 36892, true)]
    [InlineData("0", 36892, false)]
    public void A_workbook_counts_its_dates_from_the_year_that_it_declares(string from1904, double firstDay, bool formatted) =>
        AssertPrices(Workbook(from1904, firstDay, formatted));

    [Fact]
    public async Task Parquet_is_read_across_row_groups()
    {
        var file = await ParquetOf(new DateTimeDataField("date", DateTimeFormat.Date), Months);

        AssertPrices(file);
        Assert.Contains("Parquet file that is damaged", Refusal(file[..^9]));
    }

    [Fact]
    public async Task Parquet_from_pandas_keeps_its_time_zone_and_its_periods()
    {
        var instants = Array.ConvertAll(Months, month => DateTime.SpecifyKind(month.AddHours(-9), DateTimeKind.Utc));
        var stamp = new DateTimeDataField("date", DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Micros);
        long[] periods = [372, 373, 374];

        AssertPrices(await ParquetOf(stamp, instants, """{"columns": [{"name": "date", "metadata": {"timezone": "+09:00"}}]}"""));
        AssertPrices(await ParquetOf(new DataField<long>("date"), periods, """{"columns": [{"name": "date", "numpy_type": "period[M]"}]}"""));
    }

    [Fact]
    [Slow]
    public void Standard_input_is_recognised_by_its_bytes_and_hashed()
    {
        var rows = Enumerable.Range(0, 60).Select(t => $"{Months[0].AddMonths(t):yyyy-MM},{50 + Math.Sin(t * t):F3}");
        var piped = Gzipped(Encoding.UTF8.GetBytes($"date,price\n{string.Join('\n', rows)}"));
        var study = scratch.Write("study.yaml", "data: {file: absent.csv}\nmodels: [he-westerhoff]\nestimators: [gmm]\n");
        string[] args = [Command.HamPath, "run", study, "--data", "-", "--out", scratch["out"]];

        using var ham = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        ham.StandardInput.BaseStream.Write(piped);
        ham.StandardInput.Close();
        ham.StandardOutput.ReadToEnd();
        ham.WaitForExit();

        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(piped)), File.ReadAllText(scratch["out/results.json"]));
    }

    private static byte[] Gzipped(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private static byte[] Zipped(params (string Name, byte[] Content)[] files)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    private static byte[] Workbook(string from1904, double firstDay, bool formatted)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("prices");
        sheet.Cell(1, 1).Value = "date";
        sheet.Cell(1, 2).Value = "price";
        for (var i = 0; i < Prices.Length; i++)
        {
            sheet.Cell(i + 2, 1).SetValue(firstDay + (Months[i] - Months[0]).Days).Style.NumberFormat.NumberFormatId = formatted ? 14 : 0;
            sheet.Cell(i + 2, 2).Value = Prices[i];
        }

        using var saved = new MemoryStream();
        book.SaveAs(saved);
        using (var archive = new ZipArchive(saved, ZipArchiveMode.Update, leaveOpen: true))
        using (var part = archive.GetEntry("xl/workbook.xml")!.Open())
        {
            var xml = System.Xml.Linq.XDocument.Load(part);
            xml.Descendants().Single(element => element.Name.LocalName == "workbookPr").SetAttributeValue("date1904", from1904);
            part.SetLength(0);
            xml.Save(part);
        }

        return saved.ToArray();
    }

    private static async Task<byte[]> ParquetOf<T>(DataField date, T[] dates, string pandas = "{}")
        where T : struct
    {
        var price = new DataField<float?>("price");
        var prices = Array.ConvertAll(Prices, value => (float?)value);
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(date, price), file))
        {
            writer.CustomMetadata = new Dictionary<string, string> { ["pandas"] = pandas };
            foreach (var rows in new[] { 0..2, 2..3 })
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<T>(date, new ReadOnlyMemory<T>(dates[rows]));
                await group.WriteAsync<float>(price, new ReadOnlyMemory<float?>(prices[rows]));
            }
        }

        return file.ToArray();
    }

    private void AssertPrices(byte[] content)
    {
        var data = DataReader.Read(new DataSpec(scratch.Write("data", content)));

        Assert.Equal(Prices, data.Price);
        Assert.Equal(Months.Select(DateOnly.FromDateTime), data.Dates);
    }

    private string Refusal(byte[] content, string name = "data") =>
        Assert.Throws<HamException>(() => DataReader.Read(new DataSpec(scratch.Write(name, content)))).Message;
}
