import { useState } from 'preact/hooks';
import { FileButton } from '../../components/FileButton';
import { RecordButton } from '../../components/RecordButton';
import { Transcribed } from './Transcribed';

export default function TranscribeRoom() {
  const [take, setTake] = useState<File>();
  return (
    <>
      <p class="muted">
        Hum a tune, or give a recording or a MIDI file that you played, and get it as notation. Nothing is kept. Each
        recording in the archive has its transcription on its own page.
      </p>
      <div class="actions">
        <RecordButton label="Record a hum" onRecorded={(sound) => setTake(new File([sound], 'hum'))} />
        <FileButton
          label="Choose a file"
          dropLabel="Drop the file to write it down"
          onFiles={([file]) => setTake(file)}
        />
      </div>
      {take && <Transcribed take={take} name={take.name.replace(/\.\w+$/, '')} />}
    </>
  );
}
