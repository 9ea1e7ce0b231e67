import { useState } from 'preact/hooks';
import { transcribe, type Hints, type Take } from '../../api/rhythm';
import { useLoad, useSettled } from '../../api/useLoad';
import { Download } from '../../components/Download';
import { Choice, TextField } from '../../components/Fields';
import { Outcome } from '../../components/Outcome';
import { Engraving } from '../../engraving/Engraving';

const methods = { rubato: 'Follow the rubato', kant: 'Kant', connectionist: 'Connectionist' };

/** A take written down, with what the user knows of it. */
export function Transcribed({ take, name }: { take: Take; name: string }) {
  const [typed, setTyped] = useState<Hints>({ method: 'rubato', metre: '', tempo: '' });
  const hints = useSettled(typed, 500);
  const written = useLoad(async (signal) => (await transcribe(take, hints, 'musicxml', signal)).text(), [take, hints]);

  return (
    <>
      <div class="fields">
        <Choice
          label="Method"
          options={methods}
          value={typed.method}
          onChange={(method) => setTyped({ ...typed, method })}
        />
        <TextField
          label="Metre, if known"
          example="6/8"
          value={typed.metre}
          onChange={(metre) => setTyped({ ...typed, metre })}
        />
        <TextField
          label="Tempo, if known"
          example="90"
          value={typed.tempo}
          onChange={(tempo) => setTyped({ ...typed, tempo })}
        />
      </div>
      <Outcome of={written} waiting="Writing it down…">
        {(musicXml) => (
          <>
            <Engraving musicXml={musicXml} label={`A transcription of ${name}`} />
            <div class="actions">
              <Download name={`${name}.musicxml`} make={() => new Blob([musicXml])}>
                Download MusicXML
              </Download>
              <Download name={`${name}.mid`} make={() => transcribe(take, hints, 'midi')}>
                Download MIDI
              </Download>
            </div>
          </>
        )}
      </Outcome>
    </>
  );
}
