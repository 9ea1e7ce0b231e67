import { Canvas, type Surface } from '../../components/Canvas';
import { PitchPlot } from '../../components/PitchPlot';
import { rangeOf, type Note } from '../../pitch';

export function NoteRoll({ notes, label }: { notes: Note[]; label: string }) {
  function draw(surface: Surface) {
    const end = notes.reduce((last, { offset }) => Math.max(last, offset), 0.1);
    new PitchPlot(
      surface,
      { start: 0, end },
      rangeOf(
        notes.map(({ pitch }) => pitch),
        24,
      ),
    ).notes(notes);
  }
  return <Canvas class="plot" label={label} draw={draw} />;
}
