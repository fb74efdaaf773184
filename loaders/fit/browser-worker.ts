import type {Question, Reply, WhatIfSetup} from "../../src/what-if/messages.js";
import type {AssessmentSource} from "../read/variant.js";
import {answerQuestion} from "./what-if.js";

const reply = (message: Reply): void => postMessage(message);

addEventListener("message", ({data}: MessageEvent<Question & {setup: WhatIfSetup<AssessmentSource>}>) => {
  reply(answerQuestion(data.setup, data, (progress) => reply({progress})));
});
