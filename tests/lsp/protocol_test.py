"""The server's life, its framing, malformed messages, and cancellation."""

import json
import resource
import unittest

from lsp_case import ENDLESS, HEADER, LOOP, ServerCase
from lsp_client import Buffer, Json, frame

PARSE_ERROR, INVALID_REQUEST, NO_METHOD, INVALID_PARAMS = -32700, -32600, -32601, -32602
NOT_INITIALIZED, CANCELLED = -32002, -32800


class Life(ServerCase):
    def test_requests_are_refused_before_initialize_and_after_shutdown(self) -> None:
        client = self.launch(["--stdio"])

        def refusal(method: str) -> Json:
            return client.response(client.send_request(method, {}))["error"]["code"]

        self.assertEqual(refusal("textDocument/hover"), NOT_INITIALIZED)
        client.initialize()
        self.assertEqual(refusal("initialize"), INVALID_REQUEST)
        self.assertIsNone(client.request("shutdown"))
        self.assertEqual(refusal("textDocument/hover"), INVALID_REQUEST)
        client.notify("exit")
        self.assertEqual(client.wait_for_end(), 0)

    def test_the_flags_that_editors_pass(self) -> None:
        for arguments in ["--clientProcessId=1"], ["--stdio", "--clientProcessId", "1"]:
            self.start(arguments)
            self.assertEqual(self.open(HEADER).codes(), [])

    def test_starts_under_a_huge_limit_on_the_stack(self) -> None:
        huge = 4194304 * 1024
        before = resource.getrlimit(resource.RLIMIT_STACK)
        if 0 <= before[1] < huge:
            self.skipTest("the hard limit is lower")
        resource.setrlimit(resource.RLIMIT_STACK, (huge, before[1]))
        self.addCleanup(resource.setrlimit, resource.RLIMIT_STACK, before)
        self.assertEqual(self.open(HEADER + "x = y\n").codes(), ["unknown_name"])

    def test_exit_without_shutdown_is_a_failure(self) -> None:
        client = self.launch()
        client.initialize()
        client.notify("exit")
        self.assertEqual(client.wait_for_end(), 1)

    def test_the_server_ends_with_its_client_even_in_a_loop(self) -> None:
        client = self.launch(ENDLESS)
        client.initialize()
        Buffer(client, self.uri("Main.pi"), HEADER + LOOP).diagnostics()
        client.write(b"Content-Length: 100\r\n\r\n{")
        client.input.close()
        self.assertEqual(client.wait_for_end(), 1)

    def test_bad_initialisation_options_are_named(self) -> None:
        self.start(initializationOptions={"dialect": "2014", "includePath": [], "includePaths": [1], "flatPatterns": 0})
        for name in ["dialect", "flatPatterns", "includePath", "includePaths"]:
            self.assertIn(f"`{name}`", self.client.notification("window/showMessage")["message"])


class Malformed(ServerCase):
    def test_each_gets_an_error_and_the_server_goes_on(self) -> None:
        buffer = self.open(HEADER)
        deep = b"[" * 200_000 + b"]" * 200_000
        for data, identifier, code in [
            (frame(b"{not json"), None, PARSE_ERROR),
            (frame(b""), None, PARSE_ERROR),
            (frame(b'"\\'), None, PARSE_ERROR),
            (frame(b"[1, 2]"), None, INVALID_REQUEST),
            (frame(deep), None, INVALID_REQUEST),
            (frame(b'{"id": %s, "method": "shutdown"}' % deep), None, INVALID_REQUEST),
            (frame(b'{"id": "a"}'), "a", INVALID_REQUEST),
            (frame(b'{"id": "b", "method": 7}'), "b", INVALID_REQUEST),
            (frame(b'{"id": "c", "method": "no/such"}'), "c", NO_METHOD),
            (frame(b'{"id": "d", "method": "textDocument/hover", "params": %s}' % deep), "d", INVALID_PARAMS),
            (b"Content-Type: text\r\n\r\n", None, PARSE_ERROR),
            (b'Content-Length: -5\r\n\r\n{"id": 1}', None, PARSE_ERROR),
            (b"Content-Length: 99999999999999999999\r\n\r\n" + b"x" * 100_000, None, PARSE_ERROR),
        ]:
            with self.subTest(data[:60]):
                self.client.write(data)
                self.assertEqual(self.client.response(identifier)["error"]["code"], code)
                self.assertEqual(buffer.ask("documentSymbol"), [])

    def test_bad_parameters(self) -> None:
        document = {"uri": self.open(HEADER).uri}
        cases: list[Json] = [
            None,
            {"textDocument": document},
            {"textDocument": document, "position": {"line": "1", "character": 0}},
            {"textDocument": document, "position": {"line": -1, "character": 0}},
            {"textDocument": {"uri": self.uri("Closed.pi")}, "position": {"line": 0, "character": 0}},
        ]
        for params in cases:
            response = self.client.response(self.client.send_request("textDocument/hover", params))
            self.assertEqual(response["error"]["code"], INVALID_PARAMS, params)

    def test_a_bad_change_is_logged_and_changes_nothing(self) -> None:
        buffer = self.open(HEADER + "one = S Z\n")
        buffer.send_changes({"text": ""}, {"range": {}, "text": ""})
        self.assertIn("didChange", self.client.notification("window/logMessage")["message"])
        self.assertEqual([it["name"] for it in buffer.ask("documentSymbol")], ["one"])

    def test_headers_may_vary_and_arrive_byte_by_byte(self) -> None:
        self.start()
        body = b'{"id": "x", "method": "no/such"}'
        for byte in b"content-length:%d\r\nContent-Type: application/vscode-jsonrpc\r\n\r\n%s" % (len(body), body):
            self.client.write(bytes([byte]))
        self.assertEqual(self.client.response("x")["error"]["code"], NO_METHOD)

    def test_text_that_is_not_unicode_keeps_its_positions(self) -> None:
        buffer = self.open(HEADER)
        buffer.version += 1
        changes = [{"text": HEADER + "x = {-@-} y"}]
        params = {"textDocument": {"uri": buffer.uri, "version": 2}, "contentChanges": changes}
        body = json.dumps({"method": "textDocument/didChange", "params": params}).encode()
        self.client.write(frame(body.replace(b"@", b"\xe9\\ud800\\ud83d\\ude00")))
        self.assertEqual(buffer.diagnostics()[0]["range"]["start"], {"line": 2, "character": 13})


class Loops(ServerCase):
    def test_a_loop_hides_no_other_error_and_an_edit_ends_it(self) -> None:
        self.start(ENDLESS)
        more = "".join(f"stuck{i} : spin Z = Z\nstuck{i} = Refl\n" for i in range(2))
        buffer = self.open(HEADER + LOOP + more + "bad : N\nbad = Type\n")
        found = [(it["code"], it["severity"]) for it in buffer.diagnostics()]
        self.assertEqual(found, [("step_limit", 3)] * 3 + [("type_mismatch", 1)])
        buffer.replace("spin n", "Z")
        self.assertEqual(buffer.codes(), ["type_mismatch"])

    def test_questions_are_answered_during_a_loop(self) -> None:
        self.start(ENDLESS)
        buffer = self.open(HEADER + LOOP + "two = add Z Z\n")
        buffer.diagnostics()
        self.assertIn("add : N -> N -> N", buffer.ask("hover", "‸add")["contents"]["value"])
        self.assertEqual(buffer.ask("definition", "‸add")["uri"], self.uri("Numbers.pi"))
        self.assertEqual(self.open(HEADER + "x = y\n", "Other.pi").codes(), ["unknown_name"])

    def test_the_full_check_gives_the_verdict(self) -> None:
        self.start(["--max-steps", "3000000"])
        buffer = self.open(HEADER + LOOP)
        self.assertEqual([it["severity"] for it in buffer.diagnostics()], [3])
        (final,) = buffer.diagnostics()
        self.assertEqual(final["severity"], 1)
        self.assertIn("more than 3000000 steps", final["message"])

    def test_a_long_computation_is_accepted_in_the_end(self) -> None:
        text = "both : N -> Bool\nboth = \\n. case n of\n  Z -> True\n  S k -> if both k then both k else False\n"
        buffer = self.open(HEADER + text + f"long : both {'(S ' * 21}Z{')' * 21} = True\nlong = Refl\n")
        self.assertEqual(buffer.codes(), ["step_limit"])
        self.assertEqual(buffer.codes(), [])

    def test_a_request_can_be_cancelled(self) -> None:
        self.start(ENDLESS)
        more = "".join(f"stuck{i} : spin Z = Z\nstuck{i} = Refl\n" for i in range(30))
        params = {"textDocument": {"uri": self.open(HEADER + LOOP + more).uri}}
        request = {"id": "slow", "method": "textDocument/semanticTokens/full", "params": params}
        cancel = {"method": "$/cancelRequest", "params": {"id": "slow"}}
        self.client.write(frame(json.dumps(request).encode()) + frame(json.dumps(cancel).encode()))
        self.assertEqual(self.client.response("slow")["error"]["code"], CANCELLED)
        self.assertEqual(len(self.client.request("textDocument/documentSymbol", params)), 32)


if __name__ == "__main__":
    unittest.main()
