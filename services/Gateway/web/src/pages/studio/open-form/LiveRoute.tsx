import { useEffect, useRef, useState } from 'preact/hooks';
import type { HeardStatement } from '../../../api/studio';
import { useLive } from '../../../api/useLive';
import { Failure } from '../../../components/Notice';
import { messageOf } from '../../../format';
import { audioContext } from '../../../playback/output';
import { microphoneStream } from '../../hum/microphone';
import captureUrl from './capture.worklet?worker&url';

const textureRate = 22050;

/** The answer is played so much after it arrives, which rides out an uneven network. */
const cushionSeconds = 0.15;

export function RouteList({ route, none }: { route: HeardStatement[]; none: string }) {
  return (
    <p class="notice" role="status">
      {route.map(({ name, isInOrder }) => (isInOrder ? name : `${name} (out of order)`)).join(' ') || none}
    </p>
  );
}

export function LiveRoute({ work }: { work: string }) {
  const [isListening, setListening] = useState(false);
  return (
    <div class="stack">
      <div class="actions">
        <button type="button" class="button primary" onClick={() => setListening(!isListening)}>
          {isListening ? 'Stop' : 'Listen to me'}
        </button>
        <p class="muted small">
          Use headphones, or it will hear its own answer. Without a microphone, build a route above.
        </p>
      </div>
      {isListening && <Listening key={work} work={work} />}
    </div>
  );
}

function Listening({ work }: { work: string }) {
  const [route, setRoute] = useState<HeardStatement[]>([]);
  const [error, setError] = useState<string>();
  const context = audioContext();
  const playedUntil = useRef(0);
  const live = useLive<object, { statements: HeardStatement[]; texture: string }>(
    'FollowRoute',
    ({ statements, texture }) => {
      setRoute((before) => (statements.length > 0 ? [...before, ...statements] : before));
      play(new Int16Array(Uint8Array.from(atob(texture), (letter) => letter.charCodeAt(0)).buffer));
    },
    { work, sampleRate: context.sampleRate },
  );

  function play(stereo: Int16Array) {
    if (stereo.length > 0) {
      const buffer = new AudioBuffer({ length: stereo.length / 2, numberOfChannels: 2, sampleRate: textureRate });
      const channels = [buffer.getChannelData(0), buffer.getChannelData(1)];
      channels.forEach((samples, channel) =>
        samples.set(samples.map((_, i) => (stereo[2 * i + channel] ?? 0) / 32768)),
      );
      const start =
        playedUntil.current > context.currentTime ? playedUntil.current : context.currentTime + cushionSeconds;
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(context.destination);
      source.start(start);
      playedUntil.current = start + buffer.duration;
    }
  }

  useEffect(() => {
    const opening = capture(context, (bytes) => live.send({ samples: btoa(String.fromCharCode(...bytes)) }));
    opening.catch((cause: unknown) => setError(messageOf(cause)));
    return () =>
      void opening.then(
        (close) => close(),
        () => undefined,
      );
  }, []);

  return (error ?? live.error) ? (
    <Failure>{error ?? live.error}</Failure>
  ) : (
    <RouteList route={route} none="Listening for the first statement…" />
  );
}

/** Gives the microphone's sound in blocks of 16-bit samples, until the function that it returns is called. */
async function capture(context: AudioContext, onBlock: (bytes: Uint8Array) => void): Promise<() => void> {
  const stream = await microphoneStream();
  await context.audioWorklet.addModule(captureUrl);
  const node = new AudioWorkletNode(context, 'capture', { numberOfOutputs: 0 });
  const source = context.createMediaStreamSource(stream);
  node.port.onmessage = ({ data }: MessageEvent<Int16Array>) => onBlock(new Uint8Array(data.buffer));
  source.connect(node);
  return () => {
    node.port.onmessage = null;
    source.disconnect();
    stream.getTracks().forEach((track) => track.stop());
  };
}
