import type { TargetedPointerEvent } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Slider, Switch } from '../../../components/Fields';
import { maskOf, spotIn, type Mask, type Pane, type Spot } from './vision';

/** A hand within its pane. All but the angle run from 0 to 1, and y runs upwards. */
export interface Hand {
  x: number;
  y: number;
  size: number;
  /** Radians clockwise. */
  angle: number;
  /** Absent for the mouse. */
  spectrum?: number[];
}

/** The right one steers; the left, if it is there, sets the level. */
export type Hands = [left?: Hand, right?: Hand];

const [width, height] = [240, 180];

const refusals: Record<string, string> = {
  NotAllowedError: 'The camera is blocked in your browser’s settings for this site.',
  NotFoundError: 'No camera was found.',
  NotReadableError: 'The camera is in use by another program.',
};

/** Finds hands in the camera's picture, which never leaves the page. The mouse can stand in for one. */
export function CameraView({ onHands }: { onHands: (hands: Hands) => void }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [stream, setStream] = useState<MediaStream>();
  const [refusal, setRefusal] = useState<string>();
  const [set, change] = useState({ threshold: 0.5, split: 0.35, top: 0, isDark: false });
  const latest = useRef({ set, onHands });
  latest.current = { set, onHands };

  useEffect(() => {
    const pen = canvas.current?.getContext('2d', { willReadFrequently: true });
    if (!stream || !pen) {
      return;
    }
    const video = Object.assign(document.createElement('video'), { srcObject: stream, muted: true, playsInline: true });
    video.play().catch(() => undefined);
    const timer = setInterval(
      () => video.videoWidth > 0 && latest.current.onHands(look(pen, video, latest.current.set)),
      40,
    );
    return () => {
      clearInterval(timer);
      stream.getTracks().forEach((track) => track.stop());
      pen.clearRect(0, 0, width, height);
    };
  }, [stream]);

  async function open() {
    try {
      setRefusal(undefined);
      setStream(await navigator.mediaDevices.getUserMedia({ video: { width: 320, height: 240 } }));
    } catch (error) {
      const cause = isSecureContext
        ? refusals[(error as Error).name]
        : 'Browsers allow the camera only over HTTPS or on localhost.';
      setRefusal(`${cause ?? 'The camera could not be opened.'} The mouse works in its place.`);
    }
  }

  function point({ currentTarget, clientX, clientY, buttons }: TargetedPointerEvent<HTMLElement>) {
    const box = currentTarget.getBoundingClientRect();
    const hand = { x: (clientX - box.left) / box.width, y: 1 - (clientY - box.top) / box.height, size: 0.6, angle: 0 };
    if (!stream) {
      onHands([undefined, buttons ? hand : undefined]);
    }
  }

  return (
    <div class="stack">
      <canvas
        ref={canvas}
        class="camera-view"
        {...{ width, height }}
        role="img"
        aria-label="What the camera sees, or a pad for the mouse"
        onPointerDown={point}
        onPointerMove={point}
        onPointerUp={point}
        onPointerLeave={() => !stream && onHands([])}
      />
      <div class="actions">
        <button type="button" class="button" onClick={stream ? () => setStream(undefined) : () => void open()}>
          {stream ? 'Close the camera' : 'Use the camera'}
        </button>
        <p class="muted small grow" role={refusal ? 'alert' : undefined}>
          {refusal ?? (stream ? 'The picture stays in this browser.' : 'Or press and drag in the black pad.')}
        </p>
      </div>
      {stream && (
        <div class="fields">
          <Slider
            label="Threshold"
            range={[0.05, 0.95, 0.01]}
            value={set.threshold}
            onChange={(threshold) => change({ ...set, threshold })}
          />
          <Slider
            label="Panes meet at"
            range={[0, 0.7, 0.05]}
            value={set.split}
            onChange={(split) => change({ ...set, split })}
          />
          <Slider
            label="Leave out the top"
            range={[0, 0.7, 0.05]}
            value={set.top}
            onChange={(top) => change({ ...set, top })}
          />
          <Switch
            label="Dark hands on a light wall"
            value={set.isDark}
            onChange={(isDark) => change({ ...set, isDark })}
          />
        </div>
      )}
    </div>
  );
}

function look(
  pen: CanvasRenderingContext2D,
  video: HTMLVideoElement,
  set: { threshold: number; split: number; top: number; isDark: boolean },
): Hands {
  // As in a mirror.
  pen.setTransform(-1, 0, 0, 1, width, 0);
  pen.drawImage(video, 0, 0, width, height);
  pen.resetTransform();
  const picture = pen.getImageData(0, 0, width, height);
  const mask = maskOf(picture, set.threshold, set.isDark);
  const [split, top] = [Math.round(set.split * width), Math.round(set.top * height)];
  const panes = [
    { left: 0, top, right: split, bottom: height },
    { left: split, top, right: width, bottom: height },
  ];
  show(pen, picture, mask);
  const [left, right] = panes.map((pane) => {
    const spot = spotIn(mask, pane);
    outline(pen, pane, '#7c9fb0');
    if (spot) {
      outline(pen, spot.frame, '#ff8a6b');
    }
    return spot && handOf(spot, pane);
  });
  return [left, right];
}

function handOf({ x, y, pixels, angle, spectrum }: Spot, { left, top, right, bottom }: Pane): Hand {
  const size = Math.min(1, 2 * Math.sqrt(pixels / ((right - left) * (bottom - top))));
  return { x: (x - left) / (right - left), y: 1 - (y - top) / (bottom - top), size, angle, spectrum };
}

function show(pen: CanvasRenderingContext2D, picture: ImageData, { lit }: Mask) {
  lit.forEach((isLit, i) => picture.data.fill(isLit ? 235 : 20, 4 * i, 4 * i + 3));
  pen.putImageData(picture, 0, 0);
}

function outline(pen: CanvasRenderingContext2D, { left, top, right, bottom }: Pane, colour: string) {
  pen.strokeStyle = colour;
  pen.strokeRect(left + 0.5, top + 0.5, right - left - 1, bottom - top - 1);
}
