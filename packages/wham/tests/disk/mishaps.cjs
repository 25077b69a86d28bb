// Loaded into a command before it starts, to stand for what can befall it. MISHAP is JSON, with any of:
//   killAt: it is killed just before that change of the disk, counted from 0
//   copy: [folder, to], to copy the folder as a kill would leave it before each change, and halfway through each write
//   busy: [name, times], for a file that another program holds, so that renaming it or onto it fails so many times
//   heldAfter: before it appends more than so many replicates, it makes the file `held`, and waits until that is removed
//   readOnly: a folder in which nothing can be written
const fs = require("node:fs");
const { basename, join, resolve } = require("node:path");

const { killAt, copy, busy, heldAfter, readOnly } = JSON.parse(process.env.MISHAP);
const failure = (code) => Object.assign(new Error(code), { code });
let [step, appended, isInside] = [0, 0, false];

function reach() {
  if (step === killAt) process.kill(process.pid, "SIGKILL");
  if (copy && fs.existsSync(copy[0])) fs.cpSync(copy[0], join(copy[1], String(step)), { recursive: true });
  step++;
}

function hold() {
  fs.writeFileSync("held", "");
  while (fs.existsSync("held")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
}

if (require("node:worker_threads").isMainThread)
  for (const name of ["writeFile", "rename", "copyFile", "rm", "rmdir", "unlink", "mkdir", "truncate"]) {
    const real = fs[`${name}Sync`];
    fs[`${name}Sync`] = (...args) => {
      if (isInside) return real(...args);
      if (readOnly && resolve(String(args[0])).startsWith(resolve(readOnly))) throw failure("EROFS");
      if (name === "rename" && args.some((path) => basename(path) === busy?.[0]) && busy[1]-- > 0)
        throw failure("EBUSY");
      isInside = true;
      try {
        reach();
        if (name === "writeFile" && args[2]?.flag === "a" && appended++ === heldAfter) hold();
        if (name !== "writeFile" || !copy) return real(...args);
        const [file, bytes] = [args[0], Buffer.from(args[1])];
        real(file, bytes.subarray(0, bytes.length >> 1), args[2]);
        reach();
        return real(file, bytes.subarray(bytes.length >> 1), { flag: "a" });
      } finally {
        isInside = false;
      }
    };
  }
