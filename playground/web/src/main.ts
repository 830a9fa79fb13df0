import { listLanguages } from "./api";
import { App } from "./app";
import { attempt, notices } from "./ui/notices";

document.body.append(notices);
attempt("The playground cannot start", async () => new App(await listLanguages()).start());
