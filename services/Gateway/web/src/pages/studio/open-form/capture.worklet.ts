declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

/** Hands the first channel of its input to the page, as blocks of 16-bit samples. */
class Capture extends AudioWorkletProcessor {
  private readonly block = new Int16Array(4096);
  private filled = 0;

  process([channels]: Float32Array[][]): boolean {
    for (const sample of channels?.[0] ?? []) {
      this.block[this.filled++] = Math.max(-1, Math.min(1, sample)) * 32767;
      if (this.filled === this.block.length) {
        this.port.postMessage(this.block);
        this.filled = 0;
      }
    }
    return Boolean(channels?.length);
  }
}

registerProcessor('capture', Capture);

export {};
