using System.Text;
using Incipit.Scores.Alignment.Annotation;

namespace Incipit.Scores.Tests.Alignment;

public class AnnotationSheetTests
{
    [Theory]
    [InlineData("0.5")]
    [InlineData("0,5")]
    [InlineData("1/2")]
    [InlineData("5.0E-01")]
    public void A_number_reads_alike_however_a_spreadsheet_spells_it(string half) =>
        Assert.Equal([0.5, 1], Read(half).Phrase.Written.Select(note => note.Onset));

    [Theory]
    [InlineData("NaN")]
    [InlineData("1E+99")]
    [InlineData("-1")]
    [InlineData("soon")]
    public void Anything_else_is_refused_by_its_row_and_column(string cell) =>
        Assert.StartsWith("Row 2: onset must be a number", Assert.Throws<InvalidDataException>(() => Read(cell)).Message);

    private static AnnotatedPhrase Read(string time) => AnnotationSheet.Read(new MemoryStream(Encoding.UTF8.GetBytes(
        $"onset;offset;pitch;score_onset;score_duration;score_pitch;label\n{time};1;60;{time};{time};60;match\n1;2;62;1;1;62;match\n")));
}
