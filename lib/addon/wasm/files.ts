/** What native/addon/wasm/system.cpp asks of files. Each does all of its work, or throws. */
export interface Files {
  sizeOf(fd: number): number;
  read(fd: number, offset: number, target: Uint8Array): void;
  write(fd: number, offset: number, bytes: Uint8Array): void;
  close(fd: number): void;
}
