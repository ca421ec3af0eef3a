<?xml version="1.0" encoding="UTF-8"?>
<NOTICE>
  <PREAMB>
    <AGENCY TYPE="S">SECURITIES AND EXCHANGE COMMISSION</AGENCY>
    <DEPDOC>[Release No. 34–00015; File No. SR–SAMPLE–2018–002]</DEPDOC>
    <SUBJECT>Self-Regulatory Organizations; Sample Options Market LLC; Notice of Filing and Immediate Effectiveness of a Proposed Rule Change To Accept Complex Orders</SUBJECT>
    <DATE>June 12, 2018.</DATE>
    <P>SPECIMEN. This document was written to show how Ruleline works. The exchange is invented, and nobody filed or issued it.</P>
    <P>Pursuant to Section 19(b)(1) of the Securities Exchange Act of 1934 (the “Act”)<SU>1</SU><FTREF/> and Rule 19b-4 thereunder,<SU>2</SU><FTREF/> notice is hereby given that on June 4, 2018, Sample Options Market LLC (the “Exchange” or “Sample Options”) filed with the Securities and Exchange Commission (the “Commission”) the proposed rule change that Items I and II below describe.</P>
    <FTNT><P><SU>1</SU> 15 U.S.C. 78s(b)(1).</P></FTNT>
    <FTNT><P><SU>2</SU> 17 CFR 240.19b-4.</P></FTNT>
    <HD SOURCE="HD1">I. Self-Regulatory Organization’s Statement of the Terms of Substance of the Proposed Rule Change</HD>
    <P>The Exchange proposes to accept complex orders, priced as they are on another exchange.</P>
    <P>Proposed new language is in italics; proposed deletions are in brackets.</P>
    <STARS/>
    <P><E T="03">Rule 21.6. Complex Orders</E></P>
    <P><E T="03">(a) A member may enter an order to trade up to four series of one class at one net price. Rule 21.5 does not apply to that price.</E></P>
    <P><E T="03">(b) The net price must comply with Example Options Rule 6.42(4), which is incorporated by reference into this Rule.</E></P>
    <STARS/>
    <P>The text of the proposed rule change is also available at the Exchange’s principal office.</P>
    <HD SOURCE="HD1">II. Self-Regulatory Organization’s Statement of the Purpose of, and Statutory Basis for, the Proposed Rule Change</HD>
    <HD SOURCE="HD2">1. Purpose</HD>
    <P>The Exchange proposes to adopt Rule 21.6. Proposed Rule 21.6(b) incorporates by reference Example Options Exchange, Inc. (“Example Options”) Rule 6.42(4), so that a firm on both markets needs only one set of price checks.</P>
    <HD SOURCE="HD2">2. Statutory Basis</HD>
    <P>The Exchange believes that the proposal is consistent with Section 6(b)(5) of the Act,<SU>3</SU><FTREF/> because members gain an order type without having to learn a new way to price it.</P>
    <FTNT><P><SU>3</SU> 15 U.S.C. 78f(b)(5).</P></FTNT>
    <HD SOURCE="HD1">III. Date of Effectiveness of the Proposed Rule Change and Timing for Commission Action</HD>
    <P>The change has little effect on investors or on competition, and by its terms does not become operative for 30 days from the date of filing. It has therefore become effective pursuant to Section 19(b)(3)(A) of the Act<SU>4</SU><FTREF/> and Rule 19b-4(f)(6) thereunder.<SU>5</SU><FTREF/></P>
    <FTNT><P><SU>4</SU> 15 U.S.C. 78s(b)(3)(A).</P></FTNT>
    <FTNT><P><SU>5</SU> 17 CFR 240.19b-4(f)(6).</P></FTNT>
    <HD SOURCE="HD1">IV. Solicitation of Comments</HD>
    <P>Comments should refer to File Number SR-SAMPLE-2018-002 and should be submitted on or before July 9, 2018.</P>
    <P>For the Commission, by the Division of Trading and Markets, pursuant to delegated authority.<SU>6</SU><FTREF/></P>
    <FTNT><P><SU>6</SU> 17 CFR 200.30-3(a)(12).</P></FTNT>
  </PREAMB>
  <FRDOC>[FR Doc. 2018–00000 Filed 6–15–18; 8:45 am]</FRDOC>
  <BILCOD>BILLING CODE 8011–01–P</BILCOD>
</NOTICE>
