import { PitchDetector } from 'pitchy';
import { pitchOfHz } from '../../pitch';

/** One recording from the microphone. */
export interface Take {
  /** The pitch that sounds now, if any. It is only for show: the server tracks the recording itself. */
  pitch(): number | undefined;
  /** Releases the microphone and gives what was recorded. */
  finish(): Promise<Blob>;
}

const refusals: Record<string, string> = {
  NotAllowedError: 'The microphone is blocked. Allow it in your browser’s settings for this site, or choose a file.',
  NotFoundError: 'No microphone was found. Connect one, or choose a file.',
  NotReadableError: 'The microphone is in use by another program. Close that program, or choose a file.',
};

export async function microphoneStream(): Promise<MediaStream> {
  if (!isSecureContext) {
    throw new Error('Browsers allow the microphone only over HTTPS or on localhost. You can still choose a file.');
  }

  // Processing meant for speech takes a held note for noise and removes it.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, channelCount: 1 };
  return navigator.mediaDevices.getUserMedia({ audio }).catch((error: unknown) => {
    const cause = error instanceof DOMException ? refusals[error.name] : undefined;
    throw new Error(cause ?? 'The microphone could not be opened. You can still choose a file.');
  });
}

export async function openMicrophone(): Promise<Take> {
  const stream = await microphoneStream();
  const recorder = new MediaRecorder(stream, { audioBitsPerSecond: 64_000 });
  const recorded = new Promise<Blob>((resolve) => {
    recorder.addEventListener('dataavailable', (event) => resolve(event.data));
  });
  recorder.start();

  const context = new AudioContext();
  const source = context.createMediaStreamSource(stream);
  return {
    pitch: followPitch(source),
    finish() {
      recorder.stop();
      stream.getTracks().forEach((track) => track.stop());
      source.disconnect();
      void context.close();
      return recorded;
    },
  };
}

function followPitch(source: AudioNode): Take['pitch'] {
  const { context } = source;
  const analyser = new AnalyserNode(context, { fftSize: 2048 });
  const samples = new Float32Array(analyser.fftSize);
  const detector = PitchDetector.forFloat32Array(samples.length);
  detector.minVolumeAbsolute = 0.001;
  source.connect(analyser);

  return () => {
    const before = samples.slice(0, 8);
    analyser.getFloatTimeDomainData(samples);
    // When the microphone stops sending, the analyser goes on giving its last samples.
    if (before.every((sample, index) => sample === samples[index])) {
      return undefined;
    }

    const [hz, clarity] = detector.findPitch(samples, context.sampleRate);
    // From a low hum to a high whistle.
    return clarity > 0.85 && hz > 60 && hz < 3500 ? pitchOfHz(hz) : undefined;
  };
}
